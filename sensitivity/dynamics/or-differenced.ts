/** In the classical model, a derivative with no likelihood ratio, as by an atom that moves, is differenced on paths of its own. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import type { Model } from '../../models/model.js'
import { combine, type Estimator } from '../core/estimator.js'
import { type Method, type Plan, simulated } from '../core/method.js'
import { hasLikelihoodRatio } from '../gradients/likelihood-ratio.js'
import type { Derivative } from '../core/question.js'

/** `places` says which output of the two, side by side, each derivative is. ψ is the first one's. */
function joined(first: Estimator, second: Estimator, places: readonly number[]): Estimator {
  const both = combine(first, second)
  const allowances = [...Array<number>(first.outputs).fill(0), ...(second.allowances ?? [])]
  const kept = [0, ...places]
  return {
    ...both,
    outputs: kept.length,
    ceiling: first.ceiling,
    surprises: first.surprises,
    isBinomial: first.isBinomial && both.controls === 0,
    allowances: kept.map((place) => allowances[place]),
    sample: (random, paths) => {
      const sampled = both.sample(random, paths)
      return [...kept.map((place) => sampled[place]), ...sampled.slice(both.outputs)]
    },
  }
}

const estimatorOf = E.flatMap((plan: Plan): E.Either<string, Estimator> =>
  plan.kind === 'simulated' ? E.right(plan.estimator) : E.left('it needs a simulation'),
)

export const orDifferenced = (method: Method & Required<Pick<Method, 'planDynamic'>>): Method => ({
  ...method,
  plan: (model, question) => {
    const { derivatives } = question
    const scored = derivatives.filter((d) => d.order > 1 || hasLikelihoodRatio(model)(d))
    const rest = derivatives.filter((d) => !scored.includes(d))
    if (rest.length === 0) return method.plan(model, question)
    const differenced = method.planDynamic(model, { ...question, derivatives: rest })
    if (scored.length === 0) return differenced
    const placeOf = (d: Derivative): number =>
      scored.includes(d) ? 1 + scored.indexOf(d) : 2 + scored.length + rest.indexOf(d)
    return pipe(
      E.Do,
      E.bind('first', () => estimatorOf(method.plan(model, { ...question, derivatives: scored }))),
      E.bind('second', () => estimatorOf(differenced)),
      E.flatMap(({ first, second }) => simulated(joined(first, second, derivatives.map(placeOf)))),
    )
  },
})

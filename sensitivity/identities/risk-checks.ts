/** Every check that applies to a risk model. */
import * as E from 'fp-ts/lib/Either.js'
import { isClassical } from '../../models/capabilities.js'
import { isMapping } from '../../models/codecs/combinators.js'
import { type Model, parseModel } from '../../models/model.js'
import { parameters } from '../../models/parameters.js'
import { isAtKink } from '../gradients/kinks.js'
import { METHODS } from '../methods.js'
import { type Derivative, derivativeBy } from '../core/question.js'
import { isTrivial } from '../solvers/degenerate.js'
import { agreement } from './agreement.js'
import { type Check, termOf } from './check.js'
import { classical } from './classical.js'
import { type ByMethod, probeBy, referenceFor, renamed } from './probes.js'
import { scaling } from './scaling.js'

/** Of a law with more parameters, only the first are differentiated by. */
const MOST_OF_A_KEY = 6

/** A method with a caveat is known to be biased. */
const UNBIASED = METHODS.filter(({ caveat }) => caveat === undefined)

function derivativesOf(model: Model, order: number): Derivative[] {
  const isSmooth = order === 1 && !isAtKink(model)
  return parameters(model)
    .filter(
      ({ part }, i, all) => all.slice(0, i).filter((other) => other.part === part).length < MOST_OF_A_KEY,
    )
    .filter(({ part }) => isSmooth || part === 'claimRate')
    .map(({ path }) => derivativeBy(model, order)(path))
    .filter(E.isRight)
    .map(({ right }) => right)
}

/** Each method's run for as many of the derivatives as it gives. */
const runsFor = (model: Model, derivatives: readonly Derivative[]): ByMethod[] =>
  UNBIASED.flatMap(({ name }) => {
    const possible = derivatives.filter((one) => probeBy(name, model, [one]))
    return (possible.length > 0 && probeBy(name, model, possible)) || []
  })

/** A reference that is one of the runs is not made twice. */
function referenceAmong(
  runs: readonly ByMethod[],
  model: Model,
  derivatives: readonly Derivative[],
): ByMethod | undefined {
  const reference = referenceFor(model, derivatives)
  return runs.find(({ name }) => name === reference?.name) ?? reference ?? runs[0]
}

/** Ruin needs time, and comes no sooner for claims that are paid later, unless the premium falls as the reserve rises. */
function orderings(model: Model, psi: ByMethod): Check[] {
  const { premium } = model.spec
  const isRising = !model.dynamics.rule || (isMapping(premium) && 'interest' in premium)
  const without = (key: 'horizon' | 'settlement', identity: string): Check[] => {
    if (model.spec[key] === undefined) return []
    const other = parseModel({ ...model.spec, [key]: undefined })
    const upper = E.isRight(other) && !isTrivial(other.right) && referenceFor(other.right, [])
    const subject = `ψ is at most ψ with no ${key}`
    return upper
      ? [
          {
            identity,
            subject,
            found: [termOf(psi)],
            expected: [termOf(renamed(identity, upper))],
            isBound: true,
          },
        ]
      : []
  }
  return [...without('horizon', 'horizon'), ...(isRising ? without('settlement', 'delay') : [])]
}

export function riskChecks(model: Model): Check[] {
  if (isTrivial(model)) return []
  const [first, second] = [derivativesOf(model, 1), derivativesOf(model, 2)]
  const [gradients, bends] = [runsFor(model, first), runsFor(model, second)]
  // A method that only says how to differentiate takes its ψ from one of the others.
  const values = UNBIASED.filter(
    ({ name, suits }) => suits || !gradients.some(({ method }) => method === name),
  ).flatMap(({ name }) => probeBy(name, model, []) ?? [])
  const psi = referenceAmong(values, model, [])
  if (!psi) return []
  return [
    ...agreement(values, psi),
    ...agreement(gradients, referenceAmong(gradients, model, first)),
    ...agreement(bends, referenceAmong(bends, model, second)),
    ...scaling(model, psi, gradients),
    ...(!isClassical(model) ? [] : classical(model, psi, values, gradients)),
    ...orderings(model, psi),
  ]
}

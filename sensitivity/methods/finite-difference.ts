/**
 * The central difference of order n, Σₖ (−1)ⁿ⁻ᵏ C(n, k) ψ̂(θ + (k − n/2)h)/hⁿ, on common random numbers.
 * Its bias is of order h², and its error bar does not include it. It is here for comparison.
 */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { CLASSICAL } from '../../models/capabilities.js'
import { logRuinBound, ruinTilt } from '../../models/lundberg.js'
import { type Measure, measureAt } from '../../models/process/measure.js'
import { hasHorizon, isRuinCertain, lossRatio, type Model } from '../../models/model.js'
import { reachOf } from '../../models/tangent.js'
import { columns, type Estimator } from '../core/estimator.js'
import { type Method, simulated } from '../core/method.js'
import { withGradient } from '../gradients/any-gradient.js'
import { plainStencil } from '../gradients/stencil.js'
import { largestClaim } from '../sampling/largest-claim/classical.js'
import { tiltedRuin } from '../sampling/tilt/classical.js'
import type { Derivative, Question } from '../core/question.js'
import { asmussenKroese } from './asmussen-kroese.js'

const WIDEST_STEP = 0.02
/** The step is halved until it moves a rough value of log ψ by no more than this. */
const MOST_CHANGE = 0.1
const COST_OF_A_CALL = 300
const PSI_ONLY: Question = { derivatives: [], relError: 1 }

interface Node {
  readonly weight: number
  readonly estimator: Estimator
}

/** All nodes keep the centre's θ, so that the same random numbers give them nearly the same paths. */
function estimatorAt(model: Model, tilt: Measure | undefined): E.Either<string, Estimator> {
  if (tilt) return E.map(withGradient(PSI_ONLY))(tiltedRuin(model, measureAt(model, tilt.theta)))
  if (hasHorizon(model)) return E.right(withGradient(PSI_ONLY)(largestClaim(model)))
  return E.flatMap(asmussenKroese.plan(model, PSI_ONLY), (made) =>
    made.kind === 'simulated' ? E.right(made.estimator) : E.left('it needs a simulation'),
  )
}

function roughLog(model: Model, centre: Measure | undefined): number {
  if (isRuinCertain(model)) return NaN
  const profit = hasHorizon(model) ? 0 : -Math.log1p(-lossRatio(model))
  if (!centre) return profit + model.claims.logTail(Math.max(0, model.capital))
  const tilt = ruinTilt(model)
  return E.isRight(tilt) && centre.theta < model.claims.tiltLimit
    ? profit + logRuinBound(model, tilt.right)
    : NaN
}

function nodesFor(
  model: Model,
  tilt: Measure | undefined,
  { parameter, order }: Derivative,
): E.Either<string, readonly Node[]> {
  const rough = roughLog(model, tilt)
  const isNear = (node: Model): boolean => Math.abs(roughLog(node, tilt) - rough) <= (MOST_CHANGE * order) / 2
  for (
    let step = (WIDEST_STEP * reachOf(model, parameter)) / order, tries = 0;
    tries < 40;
    step /= 2, tries++
  ) {
    const nodes = plainStencil(model, parameter, order, step)?.nodes
    if (nodes?.every((node) => isNear(node.model)))
      return pipe(
        nodes,
        E.traverseArray(({ model: node, weight }) =>
          E.map((estimator: Estimator) => ({ estimator, weight }))(estimatorAt(node, tilt)),
        ),
      )
  }
  return E.left(`ψ is not smooth enough in ${parameter.path} here`)
}

const onCommonNumbers = (outputs: readonly (readonly Node[])[]): Estimator => ({
  outputs: outputs.length,
  controls: 0,
  work: outputs.flat().reduce((sum, { estimator }) => sum + estimator.work + COST_OF_A_CALL, 0),
  ceiling: outputs[0][0].estimator.ceiling,
  sample: (random, paths) => {
    const out = columns(outputs.length, paths)
    for (let i = 0; i < paths; i++) {
      const common = random.fork()
      outputs.forEach((nodes, k) => {
        for (const { weight, estimator } of nodes)
          out[k][i] += weight * estimator.sample(common.copy(), 1)[0][0]
      })
    }
    return out
  },
})

export const finiteDifference: Method = {
  name: 'finite-difference',
  requires: CLASSICAL,
  summary: 'takes differences of estimates on common random numbers, which is biased',
  caveat:
    'finite differences are biased, and the error bars leave that bias out; use them for comparison only',
  plan: (model, { derivatives }) => {
    const tilt = E.getOrElseW(() => undefined)(ruinTilt(model))
    const centre = E.map((estimator: Estimator): readonly Node[] => [{ weight: 1, estimator }])(
      estimatorAt(model, tilt),
    )
    return pipe(
      E.sequenceArray([centre, ...derivatives.map((derivative) => nodesFor(model, tilt, derivative))]),
      E.flatMap((outputs) => simulated(onCommonNumbers(outputs))),
    )
  },
}

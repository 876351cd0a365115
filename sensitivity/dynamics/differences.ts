/**
 * Derivatives that have no likelihood ratio, such as those by an interest rate or a delay. The same draws are run
 * through the model a step to either side, with the same weights, and the values are differenced.
 * A short pilot on a fixed seed shrinks the step until it moves ψ by about 4 %. The bias is then some parts in
 * ten thousand, and the error bar holds an allowance for it.
 */
import * as E from 'fp-ts/lib/Either.js'
import { failure, RuinwiseError, toFailure } from '../../models/failure.js'
import { lazy } from '../../models/lazy.js'
import { isBounded, lossRatio, type Model } from '../../models/model.js'
import { moved, type Parameter } from '../../models/parameters.js'
import { stream } from '../../models/random/stream.js'
import { leastReach, reachOf } from '../../models/tangent.js'
import { Outcome, type Trial } from '../paths/functional.js'
import { pathEstimator } from '../paths/path-estimator.js'
import { CoupledClaims } from './coupling.js'
import type { Movable } from './functional.js'

/** The share of a derivative that is added to its standard error, in quadrature. */
export const BIAS_ALLOWANCE = 1e-3

const WIDEST_STEP = 0.03
const CHANGE = 0.04
const PILOT_WORK = 2e5

export interface Slope {
  readonly neighbours: readonly Model[]
  /** A path's term of the derivative. */
  of(trial: Trial): number
}

/** The functional with paths that serve these slopes. */
export const serving = (functional: Movable, slopes: () => readonly Slope[]): Movable => ({
  ...functional,
  paths: (random) =>
    functional.paths(
      random,
      slopes().flatMap(({ neighbours }) => neighbours),
    ),
})

/** Steps from the value, and weights. Near an end of the range, the one-sided rule of the same order. */
function stencil({ value, low, high }: Parameter, step: number): readonly (readonly [number, number])[] {
  if (value - step > low && value + step < high)
    return [
      [-1, -0.5],
      [1, 0.5],
    ]
  const inward = value - step <= low ? 1 : -1
  return [
    [0, -1.5 * inward],
    [0.5 * inward, 2 * inward],
    [inward, -0.5 * inward],
  ].map(([steps, weight]) => [steps, 2 * weight])
}

function slopeAt(functional: Movable, parameter: Parameter, step: number): Slope {
  const outcome = new Outcome()
  const nodes = stencil(parameter, step).map(([steps, weight]) => {
    const model = moved(functional.model, parameter.path, parameter.value + steps * step)
    const isSame =
      model.claims === functional.model.claims &&
      model.claimRate === functional.model.claimRate &&
      model.dynamics?.waits === functional.model.dynamics?.waits
    return {
      model,
      weight: weight / step,
      evaluate: functional.at(model),
      coupled: isSame ? undefined : new CoupledClaims(functional.model, model),
    }
  })
  return {
    neighbours: nodes.map(({ model }) => model),
    of: ({ path }) =>
      nodes.reduce((sum, { weight, evaluate, coupled }) => {
        evaluate(coupled ? coupled.replay(path) : path.replay(), outcome)
        return sum + weight * outcome.value
      }, 0),
  }
}

/** ψ has a corner where the capital meets a step of the premium, or a claim of fixed size. */
function toCorner({ capital, claims, dynamics }: Model, { path, value }: Parameter): number {
  const steps = dynamics?.rule?.segments?.slice(1).map(({ from }) => from) ?? []
  const atoms = claims.breaks.length <= 16 ? claims.breaks.filter((x) => claims.mass(x) > 0) : []
  const corners =
    path === 'capital' ? [...steps, ...atoms] : /\.(from|value|retention)$/.test(path) ? [capital] : []
  return Math.min(...corners.map((x) => Math.abs(x - value) || Infinity))
}

/** A neighbour must exist. Under the centre's tilt, one with a very different margin might never be ruined. */
function safeStep(model: Model, parameter: Parameter): number {
  const { path, value } = parameter
  const minds = !isBounded(model) && path !== 'premium.interest'
  const isSafe = (by: number): boolean =>
    E.exists(
      (near: Model) =>
        !minds || Math.abs(Math.log((1 - lossRatio(near)) / (1 - lossRatio(model)))) <= 2 * CHANGE,
    )(E.tryCatch(() => moved(model, path, value + by), toFailure))
  const widest = Math.min(
    WIDEST_STEP * Math.max(reachOf(model, parameter), leastReach(model, parameter)),
    toCorner(model, parameter),
  )
  for (let step = widest; step > 1e-9 * widest; step /= 2)
    if (stencil(parameter, step).every(([steps]) => isSafe(steps * step))) return step
  throw new RuinwiseError(failure('method', `ψ is not smooth enough in ${path} here to be differenced`))
}

/** How far ψ moves in one step, as a share of itself. */
function changeOver(functional: Movable, slope: Slope, step: number): number {
  const pilot = pathEstimator(
    serving(functional, () => [slope]),
    {
      outputs: 1,
      controls: 0,
      replays: 2,
      write: (trial, row) => (row[0] = slope.of(trial)),
    },
  )
  const [values, slopes] = pilot.sample(
    stream('step'),
    Math.min(1024, Math.max(4, Math.ceil(PILOT_WORK / functional.claimsPerPath))),
  )
  const sum = (column: Float64Array): number => column.reduce((a, b) => a + b, 0)
  return Math.abs((step * sum(slopes)) / sum(values))
}

/** It must be asked for between chunks, since it may run the pilot. */
export const differenced = (functional: Movable, parameter: Parameter): (() => Slope) =>
  lazy(() => {
    for (let step = safeStep(functional.model, parameter), tries = 0; ; tries++) {
      const slope = slopeAt(functional, parameter, step)
      const change = changeOver(functional, slope, step)
      if (!(change > 1.5 * CHANGE) || tries === 4) return slope
      step *= Math.max(0.1, CHANGE / change)
    }
  })

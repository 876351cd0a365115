/**
 * Derivatives that have no likelihood ratio, such as those by an interest rate or a delay. The same draws are run
 * through the model a step to either side, with the same weights, and the values are differenced.
 * A short pilot on a fixed seed shrinks the step until it moves ψ by about 4 %. The bias is then some parts in
 * ten thousand, and the error bar holds an allowance for it.
 */
import { lazy } from '../../models/lazy.js'
import type { Model } from '../../models/model.js'
import type { Parameter } from '../../models/parameters.js'
import { stream } from '../../models/random/stream.js'
import { PathValue, type SampledPath } from '../sampling/functional.js'
import { pathEstimator } from '../sampling/path-estimator.js'
import { ITSELF } from '../sampling/stand-in.js'
import { CoupledClaims } from './coupling.js'
import type { CoupledFunctional } from '../sampling/sampler.js'
import { type Stencil, stencilWithin, WIDEST_STEP, widestStep } from './stencil.js'

/** The share of a derivative that is added to its standard error, in quadrature. */
export const BIAS_ALLOWANCE = 1e-3

export const CHANGE = 0.04
/** The pilot cannot measure a chance of survival below this. */
const LEAST_SURVIVAL = 0.05
/** Each may shrink the step tenfold, and the premium of a large book needs a part in a million. */
const MOST_TRIES = 6
const PILOT_WORK = 2e5

export interface Slope {
  readonly neighbours: readonly Model[]
  /** A path's term of the derivative. */
  of(trial: SampledPath): number
}

/** The functional with paths that serve these slopes. */
export const serving = (
  functional: CoupledFunctional,
  slopes: () => readonly Slope[],
): CoupledFunctional => ({
  ...functional,
  paths: (random) =>
    functional.paths(
      random,
      slopes().flatMap(({ neighbours }) => neighbours),
    ),
})

function slopeOn(functional: CoupledFunctional, stencil: Stencil): Slope {
  const outcome = new PathValue()
  const nodes = stencil.nodes.map(({ model, weight }) => {
    const isSame =
      model.claims === functional.model.claims &&
      model.claimRate === functional.model.claimRate &&
      model.dynamics.interarrivalTimes === functional.model.dynamics.interarrivalTimes
    return {
      model,
      weight,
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

/** How far ψ moves in one step, as a share of itself or of 1 − ψ. */
function changeOver(functional: CoupledFunctional, slope: Slope, step: number): number {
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
  const mean = (column: Float64Array): number => column.reduce((a, b) => a + b, 0) / column.length
  const psi = mean(values)
  return Math.abs(step * mean(slopes)) / Math.min(Math.abs(psi), Math.max(LEAST_SURVIVAL, Math.abs(1 - psi)))
}

/** The slope on the widest stencil that moves ψ little enough. It must be asked for between chunks, since it runs the pilot. */
const shrunk = (
  functional: CoupledFunctional,
  first: () => number,
  within: (widest: number) => Stencil,
): (() => Slope) =>
  lazy(() => {
    for (let widest = first(), tries = 0; ; tries++) {
      const stencil = within(widest)
      const slope = slopeOn(functional, stencil)
      const change = changeOver(functional, slope, stencil.step)
      if (!(change > 1.5 * CHANGE) || tries === MOST_TRIES) return slope
      widest = stencil.step * Math.max(0.1, CHANGE / change)
    }
  })

/** By a parameter of the model that was asked about, with a step of at most `longest`. */
export const differenced = (
  functional: CoupledFunctional,
  model: Model,
  parameter: Parameter,
  longest = Infinity,
): (() => Slope) =>
  shrunk(
    functional,
    () => Math.min(longest, widestStep(model, parameter)),
    (widest) => {
      const { step, nodes } = stencilWithin(model, parameter, widest)
      return {
        step,
        nodes: nodes.map((node) => ({ ...node, model: (functional.standIn ?? ITSELF).of(node.model) })),
      }
    },
  )

/** By the volatility of the model that is simulated. */
export function byVolatility(functional: CoupledFunctional): () => Slope {
  const { model } = functional
  const { volatility } = model.dynamics
  return shrunk(
    functional,
    () => WIDEST_STEP * volatility,
    (step) => ({
      step,
      nodes: [-1, 1].map((side) => ({
        model: { ...model, dynamics: { ...model.dynamics, volatility: volatility + side * step } },
        weight: side / (2 * step),
      })),
    }),
  )
}

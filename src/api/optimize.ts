import { type AnyModel, asRisk } from '../../models/any-model.js'
import { orThrow } from '../../models/failure.js'
import { allowedMiss } from '../../optimizers/calibration.js'
import { boxFor, byPath, modelIn, valuesAt } from '../../optimizers/constrained/box.js'
import {
  type BestValue,
  parametersOf,
  pricesOf,
  type Uncertain,
} from '../../optimizers/constrained/errors.js'
import { gaugeFor } from '../../optimizers/constrained/gauge.js'
import { costVariance, infeasible, optimization } from '../../optimizers/constrained/optimization.js'
import { plateauWarnings, withoutPlateaus } from '../../optimizers/constrained/plateau.js'
import type { Sample } from '../../optimizers/constrained/program.js'
import { usualSize } from '../../optimizers/constrained/sampling.js'
import type { Problem } from '../../optimizers/problem.js'
import { riskProblem } from '../../optimizers/problems/risk.js'
import { FEWEST_PATHS } from '../../sensitivity/core/precision.js'
import { quantityNamed } from '../../sensitivity/quantities.js'
import { heldPrices } from '../../sensitivity/warnings.js'
import type { Runner } from '../running/runner.js'
import { optionsFirst } from './guards.js'
import { fieldsFor, goalOf, type OptimizeOptions, SPSA } from './optimize-options.js'
import type { WithDefaults } from './options.js'
import { withProblem } from './problem.js'
import { type Estimate, type Provenance, provenance } from './results.js'
import { measuringFor, onFreshPaths, ROBBINS_MONRO, searchWarnings } from './searching.js'

export interface OptimizeResult extends Provenance, Pick<Estimate, 'method' | 'paths' | 'converged'> {
  /** The best value of each parameter, by its path. */
  readonly solution: Readonly<Record<string, number>>
  /** The same with its error, and the bound that it rests on, if any. */
  readonly parameters: readonly BestValue[]
  /** The cost, or the quantity where no cost is given. */
  readonly objective: Estimate
  /** The quantity at the solution, on fresh paths. */
  readonly achieved: Estimate
  readonly target?: number
  /** The price of the target, −∂cost/∂target: 0 where it does not bind. It is absent if the run ended before it settled. */
  readonly multiplier?: Uncertain
  /** Every point at which the quantity, as `psi`, and its gradient were measured, in order. */
  readonly trace: readonly {
    readonly at: Readonly<Record<string, number>>
    readonly psi: number
    readonly standardError: number
    readonly cost?: number
    readonly paths: number
  }[]
}

async function optimizeWith(
  problem: Problem,
  settled: WithDefaults<OptimizeOptions>,
  runner: Runner,
  given: AnyModel,
): Promise<OptimizeResult> {
  const [model, quantity] = [orThrow(asRisk('optimize', given)), quantityNamed(settled.of)]
  const [{ confidence, onProgress }, { symbol }] = [settled, quantity]
  const whole = boxFor(model, settled.vary)
  const box = withoutPlateaus(whole, goalOf(whole, settled, symbol)?.cost)
  const goal = goalOf(box, settled, symbol)
  const samples: Sample[] = []
  const spent = (): number => samples.reduce((sum, { paths }) => sum + paths, 0)
  const usesSpsa = settled.method === SPSA
  const measuring = measuringFor({ ...settled, method: usesSpsa ? ROBBINS_MONRO : settled.method }, runner)
  const posed = {
    ...measuring,
    model,
    quantity,
    box,
    goal,
    usesSpsa,
    onSample: (sample: Sample) => samples.push(sample),
  }
  const gauge = await gaugeFor(problem.quantity, () => usualSize(posed))
  const program = { ...posed, gauge }
  const errorOf = ({ value, covariance }: Sample): number => gauge.unit(value) * Math.sqrt(covariance[0][0])
  const optimum = await optimization(program, (solution, shortfall) => {
    const last = samples[samples.length - 1]
    onProgress?.({
      value: goal ? goal.cost(solution.point) : last.value,
      standardError: goal ? Math.sqrt(costVariance(program, solution)) : errorOf(last),
      paths: spent(),
      seconds: runner.seconds,
      fraction: Math.min(1, 1 / shortfall),
    })
  })

  const { point, sample, hasSettled, quantityError } = optimum
  const there = riskProblem(orThrow(modelIn(box, model, point)), quantity)
  // Where the quantity is the objective it gets the accuracy that was asked for. Otherwise it is only a check.
  const check = await onFreshPaths(
    measuring,
    there,
    goal && Math.max(8 * FEWEST_PATHS, sample.paths),
    settled,
    runner,
  )
  const [achieved] = check.estimates
  const slack = allowedMiss(achieved, quantityError * gauge.unit(achieved.value))
  const misses = goal !== undefined && achieved.value - goal.target > slack + 1e-6 * gauge.unit(goal.target)
  if (misses && optimum.converged && quantityError === 0 && sample.paths > 0)
    throw infeasible(program, goal.target, point, achieved.value)
  const converged =
    optimum.converged && !misses && !check.isRefuted && (goal !== undefined || achieved.converged)
  const method = sample.isPerturbed ? SPSA : sample.paths > 0 ? ROBBINS_MONRO : sample.method
  const run = { method, paths: spent(), converged }
  const prices = goal && pricesOf(program, goal, optimum, confidence)
  const reason = `${symbol} by ${sample.method}, and its gradient ${sample.isPerturbed ? 'by simultaneous perturbation' : 'with it'}`
  const warnings = [
    ...(misses ? [`${symbol} on fresh paths is above the target by more than its error allows`] : []),
    ...searchWarnings({ converged: converged || misses, hasSettled }, check, problem, settled, runner),
    ...plateauWarnings(whole, box, point, symbol),
    ...heldPrices(model, Object.keys(settled.vary), symbol),
  ]
  return {
    solution: byPath(box, valuesAt(box, point)),
    parameters: parametersOf(box, optimum, confidence),
    objective: prices ? { ...prices.cost, ...run } : achieved,
    achieved,
    ...(goal && { target: goal.target }),
    ...(prices && hasSettled && { multiplier: prices.multiplier }),
    ...run,
    trace: samples.map((each) => ({
      at: byPath(box, valuesAt(box, each.point)),
      psi: each.value,
      standardError: errorOf(each),
      ...(goal && { cost: goal.cost(each.point) }),
      paths: each.paths,
    })),
    ...provenance(settled, runner, reason, warnings, problem),
  }
}

/** The least of ψ or another quantity within a box of parameters, or the least cost at which it is at most a target. */
export const optimize = optionsFirst('optimize', (options: OptimizeOptions) =>
  withProblem(options, fieldsFor, optimizeWith),
)

import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { type AnyModel, asRisk } from '../../models/any-model.js'
import { type Failure, orThrow } from '../../models/failure.js'
import { type Box, boxFor, byPath, isAtBound, modelIn, valuesAt } from '../../optimizers/constrained/box.js'
import {
  costVariance,
  infeasible,
  optimization,
  type Optimum,
} from '../../optimizers/constrained/optimization.js'
import { plateauWarnings, withoutPlateaus } from '../../optimizers/constrained/plateau.js'
import type { Problem, Sample } from '../../optimizers/constrained/problem.js'
import { choiceFor, psiOnly } from '../../optimizers/measuring.js'
import { FEWEST_PATHS, normalInterval } from '../../sensitivity/core/precision.js'
import { heldPrices } from '../../sensitivity/warnings.js'
import type { Runner } from '../running/runner.js'
import { type Answer, answer } from './answer.js'
import { checkWarnings, CONTRADICTION, convergenceDoubts, measuringFor, ROBBINS_MONRO } from './calibrate.js'
import { goalOf, type OptimizeOptions, optimizeDefaults, SPSA } from './optimize-options.js'
import type { WithDefaults } from './options.js'
import { type Estimate, type Provenance, provenance } from './results.js'
import { withRunner } from './task.js'

type Uncertain = Pick<Estimate, 'value' | 'standardError' | 'interval'>

export interface OptimizeResult extends Provenance, Pick<Estimate, 'method' | 'paths' | 'converged'> {
  /** The best value of each parameter, by its path. */
  readonly solution: Readonly<Record<string, number>>
  /** The same with its error, and the bound that it rests on, if any. */
  readonly parameters: readonly (Uncertain & {
    readonly parameter: string
    readonly bound: 'low' | 'high' | null
  })[]
  /** The cost, or ψ where no cost is given. */
  readonly objective: Estimate
  /** ψ at the solution, on fresh paths. */
  readonly achieved: Estimate
  readonly target?: number
  /** The price of the target, −∂cost/∂target: 0 where it does not bind. It is absent if the run ended before it settled. */
  readonly multiplier?: Uncertain
  /** Every point at which ψ and its gradient were measured, in order. */
  readonly trace: readonly {
    readonly at: Readonly<Record<string, number>>
    readonly psi: number
    readonly standardError: number
    readonly cost?: number
    readonly paths: number
  }[]
}

const uncertain = (value: number, standardError: number, confidence: number): Uncertain => ({
  value,
  standardError,
  interval: normalInterval(value, standardError, confidence),
})

/** Where ψ is solved, its numerical error costs the multiplier's worth. */
function costOf(
  problem: Problem,
  goal: NonNullable<Problem['goal']>,
  optimum: Optimum,
  confidence: number,
): Uncertain {
  const cost = uncertain(goal.cost(optimum.point), Math.sqrt(costVariance(problem, optimum)), confidence)
  const slack = (2 * optimum.multiplier * (optimum.sample.halfWidths?.[0] ?? 0)) / -Math.log(goal.target)
  return { ...cost, interval: [cost.interval[0] - slack, cost.interval[1] + slack] }
}

const parametersOf = (
  box: Box,
  { point, covariance, hasSettled, reach = [] }: Optimum,
  confidence: number,
): OptimizeResult['parameters'] =>
  box.map((lever, i) => {
    // Until the iterates settle, all that is known is that the best value lies within its bounds.
    const error = hasSettled ? Math.sqrt(covariance[i][i]) : lever.high - lever.low
    const slack = isAtBound(lever, point[i]) ? 0 : (reach[i] ?? 0)
    const [low, high] = normalInterval(point[i], error, confidence).map(
      (y, end) => valuesAt([lever], [y + (2 * end - 1) * slack])[0],
    )
    const bound = !isAtBound(lever, point[i])
      ? null
      : point[i] < (lever.low + lever.high) / 2
        ? 'low'
        : 'high'
    return {
      parameter: lever.path,
      value: valuesAt(box, point)[i],
      standardError: hasSettled ? error * lever.stretch(point[i]) : (high - low) / Math.sqrt(12),
      interval: [low, high],
      bound,
    }
  })

function checkOnFreshPaths(
  problem: Problem,
  { point, sample }: Optimum,
  options: WithDefaults<OptimizeOptions>,
  runner: Runner,
): Promise<Answer> {
  const model = orThrow(modelIn(problem.box, problem.model, point))
  // Where ψ is the objective it gets the accuracy that was asked for. Otherwise it is only a check.
  const paths = problem.goal ? Math.max(8 * FEWEST_PATHS, sample.paths) : undefined
  const fresh = { ...options, seed: `${options.seed}/check`, paths, onProgress: undefined }
  return answer(model, psiOnly(problem), orThrow(choiceFor(problem, model)), fresh, runner)
}

/** The least ψ within a box of parameters, or the least cost at which ψ is at most a target. */
export const optimize =
  (options: OptimizeOptions) =>
  (given: AnyModel): TaskEither<Failure, OptimizeResult> =>
    withRunner(optimizeDefaults(options), async (settled, runner) => {
      const model = orThrow(asRisk('optimize', given))
      const { confidence, onProgress } = settled
      const whole = boxFor(model, settled.vary)
      const box = withoutPlateaus(whole, goalOf(whole, settled)?.cost)
      const goal = goalOf(box, settled)
      const samples: Sample[] = []
      const spent = (): number => samples.reduce((sum, { paths }) => sum + paths, 0)
      const usesSpsa = settled.method === SPSA
      const measuring = measuringFor(
        { ...settled, method: usesSpsa ? ROBBINS_MONRO : settled.method },
        runner,
      )
      const problem: Problem = {
        ...measuring,
        model,
        box,
        goal,
        usesSpsa,
        onSample: (sample) => samples.push(sample),
      }
      const optimum = await optimization(problem, (solution, shortfall) => {
        const { psi, covariance } = samples[samples.length - 1]
        const [value, variance] = goal
          ? [goal.cost(solution.point), costVariance(problem, solution)]
          : [psi, psi * psi * covariance[0][0]]
        onProgress?.({
          value,
          standardError: Math.sqrt(variance),
          paths: spent(),
          seconds: runner.seconds,
          fraction: Math.min(1, 1 / shortfall),
        })
      })

      const check = await checkOnFreshPaths(problem, optimum, settled, runner)
      const [achieved] = check.estimates
      const { point, sample, covariance } = optimum
      const slack =
        CONTRADICTION * Math.hypot(achieved.standardError, optimum.psiError * achieved.value) +
        (achieved.paths === 0 ? achieved.interval[1] - achieved.interval[0] : 0)
      const misses = goal !== undefined && achieved.value - goal.target > slack + 1e-6 * goal.target
      if (misses && optimum.converged && optimum.psiError === 0 && sample.paths > 0)
        throw infeasible(problem, goal.target, point, achieved.value)
      const converged = optimum.converged && !misses && (goal !== undefined || achieved.converged)
      const method = sample.isPerturbed ? SPSA : sample.paths > 0 ? ROBBINS_MONRO : sample.method
      const run = { method, paths: spent(), converged }
      const perTarget = goal ? 1 / (goal.target * -Math.log(goal.target)) : 0
      const warnings = [
        ...convergenceDoubts(
          { converged: converged || misses, hasSettled: optimum.hasSettled },
          settled,
          runner,
        ),
        ...(misses ? ['ψ on fresh paths is above the target by more than its error allows'] : []),
        ...checkWarnings(check, converged, model.warnings, runner),
        ...plateauWarnings(whole, box, point),
        ...heldPrices(model, Object.keys(settled.vary)),
      ]
      return {
        solution: byPath(box, valuesAt(box, point)),
        parameters: parametersOf(box, optimum, confidence),
        objective: goal ? { ...costOf(problem, goal, optimum, confidence), ...run } : achieved,
        achieved,
        ...(goal && { target: goal.target }),
        ...(goal &&
          optimum.hasSettled && {
            multiplier: uncertain(
              optimum.multiplier * perTarget,
              Math.sqrt(covariance[box.length][box.length]) * perTarget,
              confidence,
            ),
          }),
        ...run,
        trace: samples.map(({ point: at, psi, covariance: [[variance]], paths }) => ({
          at: byPath(box, valuesAt(box, at)),
          psi,
          standardError: psi * Math.sqrt(variance),
          ...(goal && { cost: goal.cost(at) }),
          paths,
        })),
        ...provenance(
          settled,
          runner,
          `ψ by ${sample.method}, and its gradient ${sample.isPerturbed ? 'by simultaneous perturbation' : 'with it'}`,
          warnings,
        ),
      }
    })

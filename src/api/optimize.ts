import * as t from 'io-ts'
import { type AnyModel, asRisk } from '../../models/any-model.js'
import { badInput, orThrow } from '../../models/failure.js'
import { allowedMiss } from '../../optimizers/calibration.js'
import {
  type Box,
  boxFor,
  byPath,
  modelIn,
  plateauWarnings,
  valuesAt,
  withoutPlateaus,
} from '../../optimizers/constrained/box.js'
import {
  type BestValue,
  parametersOf,
  pricesOf,
  type Uncertain,
} from '../../optimizers/constrained/errors.js'
import {
  costNear,
  gaugeFor,
  type Program,
  reversed,
  type Sample,
} from '../../optimizers/constrained/program.js'
import { costVariance, infeasible, optimization } from '../../optimizers/constrained/optimization.js'
import { computedGoal, quantityGoal } from '../../optimizers/constrained/objective.js'
import { usualSize } from '../../optimizers/constrained/sampling.js'
import type { Problem } from '../../optimizers/problem.js'
import { riskProblem } from '../../optimizers/problems/risk.js'
import { FEWEST_PATHS, normalInterval } from '../../sensitivity/core/precision.js'
import { quantityNamed } from '../../sensitivity/quantities.js'
import { heldPrices } from '../../sensitivity/warnings.js'
import {
  checked,
  type Codec,
  codec,
  isMapping,
  listOf,
  mapping,
  real,
  refuse,
} from '../../models/codecs/combinators.js'
import { brief, quote, unknownName } from '../../models/wording.js'
import { optionsFirst } from './guards.js'
import { type Fields, ofField, quantityName, targetOf, withProblem } from './problem.js'
import { type Estimate, type Provenance, provenance } from './results.js'
import { measuringFor, onFreshPaths, ROBBINS_MONRO, searchWarnings } from './searching.js'
import type { QuantityOptions } from './options.js'
import type { Running } from './task.js'

export const SPSA = 'spsa'

/** Weights by path, for a linear cost; or any smooth function of the values by path. */
export type Cost = Readonly<Record<string, number>> | ((values: Readonly<Record<string, number>>) => number)

export interface OptimizeOptions extends Omit<QuantityOptions, 'paths'> {
  /** The parameters that may vary, by path, each with its bounds. */
  readonly vary: Readonly<Record<string, readonly [low: number, high: number]>>
  /** With a cost and a target, the cost is minimised with the quantity at most the target. With neither, the quantity is. */
  readonly cost?: Cost | undefined
  readonly target?: number | undefined
  /** In place of a cost: a quantity by name. */
  readonly minimize?: string | undefined
  readonly maximize?: string | undefined
}

const MOST_LEVERS = 16

/** A mapping whose keys are parameter paths. */
const byPaths = <A>(entry: Codec<A>): Codec<Readonly<Record<string, A | undefined>>> =>
  codec('a mapping by path', (value, context) => {
    const paths = isMapping(value) ? Object.keys(value) : []
    if (paths.length === 0 || paths.length > MOST_LEVERS)
      return refuse(`a mapping with 1 to ${MOST_LEVERS} parameter paths`, value, context)
    return mapping({}, Object.fromEntries(paths.map((path) => [path, entry]))).validate(value, context)
  })

const bounds = checked(listOf(real, 2), ([low, high]) =>
  low < high ? undefined : ['', `expected a low bound and a higher one, found ${low} and ${quote(high)}`],
)

export const objectiveFields = { minimize: quantityName, maximize: quantityName }

export const optimizeFields = {
  vary: byPaths(bounds),
  cost: codec<unknown>('a cost', (value, context) =>
    typeof value === 'function' ? t.success(value) : byPaths(real).validate(value, context),
  ),
}

const noPaths = codec<unknown>('no number of paths', (value, context) =>
  t.failure(
    value,
    context,
    'an optimisation cannot be held to a number of paths. Limit its accuracy or its time instead',
  ),
)

export const fieldsFor = ({ quantity }: Problem): Fields => ({
  required: { vary: optimizeFields.vary },
  optional: {
    ...ofField,
    ...objectiveFields,
    cost: optimizeFields.cost,
    target: targetOf(quantity),
    paths: noPaths,
  },
  methods: [ROBBINS_MONRO, SPSA],
})

export function goalOf(box: Box, { cost, target }: OptimizeOptions, symbol = 'ψ'): Program['goal'] {
  if (cost === undefined && target === undefined) return undefined
  if (target === undefined)
    throw badInput(`cost: a cost needs a target for ${symbol}, or its least value is simply at a bound`)
  if (cost === undefined)
    throw badInput('target: a target needs a cost to minimise. To meet it with one parameter, calibrate')
  const paths = box.map(({ path }) => path)
  const stray =
    typeof cost === 'function' ? undefined : Object.keys(cost).find((path) => !paths.includes(path))
  if (stray !== undefined)
    throw badInput(
      `cost: only a parameter that varies has a weight: ${unknownName('parameter', stray, paths)}`,
    )
  return computedGoal(box, target, (point) => {
    const values = valuesAt(box, point)
    const value =
      typeof cost === 'function'
        ? cost(byPath(box, values))
        : paths.reduce((sum, path, i) => sum + (cost[path] ?? 0) * values[i], 0)
    if (!Number.isFinite(value))
      throw badInput(
        `cost: expected a finite number, found ${quote(value)} at ${JSON.stringify(byPath(box, values))}`,
      )
    return value
  })
}

export interface OptimizeResult extends Provenance, Pick<Estimate, 'method' | 'paths' | 'converged'> {
  /** The best value of each parameter, by its path. */
  readonly solution: Readonly<Record<string, number>>
  /** The same with its error, and the bound that it rests on, if any. */
  readonly parameters: readonly BestValue[]
  /** The cost, or the quantity where no cost is given. */
  readonly objective: Estimate
  /** In words, where that is a quantity beside the one with the target. */
  readonly objectiveQuantity?: string
  /** The quantity at the solution, on fresh paths. */
  readonly achieved: Estimate
  readonly target?: number
  /** The price of the target, −∂cost/∂target: 0 where it does not bind. It is absent if the run ended before it settled. */
  readonly multiplier?: Uncertain
  /** Worse optima at which other starts ended, each with its rough objective. */
  readonly otherOptima: readonly {
    readonly at: Readonly<Record<string, number>>
    readonly objective: number
  }[]
  /** Every point at which the quantity, as `psi`, and its gradient were measured, in order. */
  readonly trace: readonly {
    readonly at: Readonly<Record<string, number>>
    readonly psi: number
    readonly standardError: number
    readonly cost?: number
    readonly paths: number
  }[]
}

/** With another quantity for the objective. Its cost is the negative of one that is maximised. */
function goalIn(
  posed: Parameters<typeof quantityGoal>[0],
  options: OptimizeOptions,
  symbol: string,
): Program['goal'] {
  const { minimize, maximize, cost, target, level } = options
  const objective = minimize ?? maximize
  if (objective === undefined) return goalOf(posed.box, options, symbol)
  const [option, sign] = maximize === undefined ? ['minimize', 1] : ['maximize', -1]
  if ([minimize, maximize, cost].filter((one) => one !== undefined).length > 1)
    throw badInput(`${option}: give only one of minimize, maximize and cost`)
  if (target !== undefined)
    return quantityGoal(posed, target, [option, quantityNamed(objective, level), sign])
  if (objective === options.of) return undefined
  throw badInput(`${option}: it needs a target for ${symbol}`)
}

const negated = <A extends Uncertain>(figure: A): A => ({
  ...figure,
  value: -figure.value,
  interval: [-figure.interval[1], -figure.interval[0]],
})

/** An objective on fresh paths, with the error of the point too. */
function widened({ value, standardError: own }: Uncertain, ofPoint: number, confidence: number): Uncertain {
  const standardError = Math.hypot(own, ofPoint)
  return { value, standardError, interval: normalInterval(value, standardError, confidence) }
}

async function optimizeWith(
  problem: Problem,
  settled: Running<OptimizeOptions>,
  given: AnyModel,
): Promise<OptimizeResult> {
  const [model, quantity] = [orThrow(asRisk('optimize', given)), quantityNamed(settled.of, settled.level)]
  const [{ confidence, onProgress, runner }, { symbol }] = [settled, quantity]
  const usesSpsa = settled.method === SPSA
  const measuring = measuringFor({ ...settled, method: usesSpsa ? ROBBINS_MONRO : settled.method })
  const [whole, setting] = [boxFor(model, settled.vary), { ...measuring, model, usesSpsa }]
  const first = goalIn({ ...setting, box: whole }, settled, symbol)
  const sign = settled.maximize === undefined ? 1 : -1
  const box = withoutPlateaus(whole, first?.cost)
  const goal = goalIn({ ...setting, box }, settled, symbol)
  const samples: Sample[] = []
  const spent = (): number => samples.reduce((sum, { paths }) => sum + paths, 0)
  const onSample = (sample: Sample): void => void samples.push(sample)
  const posed = { ...setting, quantity, box, goal, onSample }
  const rising = await gaugeFor(problem.quantity, () => usualSize(posed))
  const gauge = sign < 0 && !goal ? reversed(rising) : rising
  const program = { ...posed, gauge }
  const errorOf = ({ value, covariance }: Sample): number => gauge.unit(value) * Math.sqrt(covariance[0][0])
  const optimum = await optimization(program, (solution, shortfall) => {
    const last = samples[samples.length - 1]
    onProgress?.({
      value: goal ? sign * costNear(goal, last, solution.point) : last.value,
      standardError: goal ? Math.sqrt(costVariance(solution, last)) : errorOf(last),
      paths: spent(),
      seconds: runner.seconds,
      fraction: Math.min(1, 1 / shortfall),
    })
  })

  const { point, sample, hasSettled, quantityError } = optimum
  const best = orThrow(modelIn(box, model, point))
  const there = riskProblem(best, quantity)
  // Where the quantity is the objective it gets the accuracy that was asked for. Otherwise it is only a check.
  const paths = goal && Math.max(8 * FEWEST_PATHS, sample.paths)
  const check = await onFreshPaths(measuring, there, paths, settled)
  const [achieved] = check.estimates
  const slack = allowedMiss(achieved, quantityError * gauge.unit(achieved.value))
  const misses = goal !== undefined && achieved.value - goal.target > slack + 1e-6 * gauge.unit(goal.target)
  if (misses && optimum.converged && quantityError === 0 && sample.paths > 0)
    throw infeasible(program, goal.target, point, achieved.value)
  const objective = settled.minimize ?? settled.maximize
  const measured =
    goal && !goal.cost
      ? await onFreshPaths(
          { ...measuring, method: 'auto' },
          riskProblem(best, quantityNamed(objective, settled.level)),
          undefined,
          settled,
        )
      : undefined
  const converged =
    optimum.converged &&
    !misses &&
    !check.isRefuted &&
    (goal ? measured?.estimates[0].converged !== false : achieved.converged)
  const method = sample.isPerturbed ? SPSA : sample.paths > 0 ? ROBBINS_MONRO : sample.method
  const run = { method, paths: spent(), converged }
  const prices = goal && pricesOf(program, goal, optimum, confidence)
  const cost = measured
    ? widened(measured.estimates[0], prices?.cost.standardError ?? 0, confidence)
    : prices && (sign < 0 ? negated(prices.cost) : prices.cost)
  const reason = `${symbol} by ${sample.method}, and its gradient ${sample.isPerturbed ? 'by simultaneous perturbation' : 'with it'}`
  const otherOptima = (optimum.others ?? []).map((other) => ({
    at: byPath(box, valuesAt(box, other.point)),
    objective: goal ? sign * costNear(goal, other, other.point) : other.value,
  }))
  const warnings = [
    ...otherOptima.map(
      ({ at, objective }) =>
        `another start ended at a worse optimum, of about ${brief(objective)}, with ${Object.entries(at)
          .map(([path, value]) => `${path} = ${brief(value)}`)
          .join(', ')}. There may be more`,
    ),
    ...(misses ? [`${symbol} on fresh paths is above the target by more than its error allows`] : []),
    ...searchWarnings({ converged: converged || misses, hasSettled }, check, problem, settled),
    ...plateauWarnings(whole, box, point, symbol),
    ...heldPrices(model, Object.keys(settled.vary), symbol),
  ]
  return {
    solution: byPath(box, valuesAt(box, point)),
    parameters: parametersOf(box, optimum, confidence),
    objective: cost ? { ...cost, ...run } : achieved,
    achieved,
    ...(goal && { target: goal.target }),
    ...(goal && objective && { objectiveQuantity: quantityNamed(objective, settled.level).title }),
    ...(prices && hasSettled && { multiplier: prices.multiplier }),
    ...run,
    otherOptima,
    trace: samples.map((each) => ({
      at: byPath(box, valuesAt(box, each.point)),
      psi: each.value,
      standardError: errorOf(each),
      ...(goal && { cost: sign * costNear(goal, each, each.point) }),
      paths: each.paths,
    })),
    ...provenance(settled, reason, warnings, problem),
  }
}

/**
 * The least of ψ or another quantity within a box of parameters, or the least cost at which it is at most a target.
 *
 * @param options The bounds of what may `vary`, any `cost` and `target`, `of`, `method`, and the options of a run but `paths`.
 * @returns A function from a risk model to a task of the best parameters, with their errors.
 * @example
 * const [vary, cost] = [{ capital: [1, 50], premium: [1.1, 3] }, { capital: 0.1, premium: 1 }]
 * const best = await toPromise(optimize({ vary, cost, target: 0.01 })(model))
 */
export const optimize = optionsFirst('optimize', (options: OptimizeOptions) =>
  withProblem(
    isMapping(options) && (options.minimize ?? options.maximize) !== undefined && options.target === undefined
      ? { ...options, of: options.of ?? options.minimize ?? options.maximize }
      : options,
    fieldsFor,
    optimizeWith,
  ),
)

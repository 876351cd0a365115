/** A problem along one parameter, against a target, in the forms that the search and Robbins-Monro need. */
import * as E from 'fp-ts/lib/Either.js'
import { type Failure, failure, orThrow } from '../models/failure.js'
import { lazy } from '../models/lazy.js'
import type { Coordinate } from './coordinate.js'
import type { Probe } from './locate.js'
import {
  asSeen,
  type Estimand,
  type Evaluator,
  evaluatorFor,
  measure,
  type Measuring,
  pilotPaths,
  type Problem,
  type Variable,
} from './problem.js'
import type { Signal } from './robbins-monro.js'

// The scale on which a search holds a quantity against its target: nearly linear over many orders of magnitude.
interface Scale {
  /** How far a value is from the target, and the standard error of that. */
  gap(value: number, standardError: number): { readonly value: number; readonly error: number }
  /** The change in the quantity that is one unit of the gap at the target. */
  unit(standardError: number): number
  /** The end of the range that a sample with no hit, or with no miss, has for its mean. */
  endAt(value: number): number | undefined
}

/** The logarithm, or the logit. At an end of the range, the most that can be said is about one path's worth. */
function relative({ isTwoSided }: Estimand, target: number): Scale {
  const restOf = (value: number, error: number): number => (!isTwoSided ? 1 : value < 1 ? 1 - value : error)
  return {
    gap: (value, error) => {
      const [size, rest] = [value > 0 ? value : error, restOf(value, error)]
      return {
        value: Math.log(size / rest / (target / restOf(target, 0))),
        error: size > 0 ? error / size / rest : 0,
      }
    },
    unit: () => Math.min(target, isTwoSided ? 1 - target : Infinity),
    endAt: (value) => (value <= 0 ? 0 : isTwoSided && value >= 1 ? 1 : undefined),
  }
}

/** The unit of a signed quantity is at least this many of a small run's standard errors, and this share of its usual size. */
const [ABOVE_NOISE, ABOVE_ROUNDING] = [16, 1e-3]

/** The inverse hyperbolic sine, which takes a target of any sign, and 0. */
function signed(target: number, size: number): Scale {
  const unit = (error: number): number =>
    Math.max(Math.abs(target), ABOVE_NOISE * error, ABOVE_ROUNDING * size) || 1
  return {
    gap: (value, error) => ({
      value: Math.asinh((value - target) / unit(error)),
      error: error / Math.hypot(value - target, unit(error)),
    }),
    unit,
    endAt: () => undefined,
  }
}

export const isSigned = ({ range: [low] }: Pick<Estimand, 'range'>): boolean => low < 0

/** `size` is a usual size of a signed quantity, where it is computed. */
export const scaleFor = (quantity: Estimand, target: number, size: number): Scale =>
  isSigned(quantity) ? signed(target, size) : relative(quantity, target)

export interface Setting extends Measuring {
  readonly quantity: Estimand
  readonly variable: Variable
  readonly coordinate: Coordinate
  readonly target: number
  readonly scale: Scale
}

const MOST_PILOT_WORK = 2e8
/** A bound this far below the target, in logs, says enough. */
const CLEARLY_BELOW = 5

export const problemAt = ({ variable, coordinate }: Setting, y: number): E.Either<Failure, Problem> =>
  variable.at(coordinate.fromLine(y))

/** The gap to the target, roughly. All probes share their random numbers, so that they lie on one curve. */
export async function probe(
  setting: Setting,
  problem: Problem,
): Promise<E.Either<Failure, Omit<Probe, 'y'>>> {
  const { target, scale, relError } = setting
  const seen = (estimate: number, standardError = 0): Omit<Probe, 'y'> => ({
    ...scale.gap(estimate, standardError),
    estimate,
    standardError,
  })
  const logBound = problem.logBound?.() ?? Infinity
  const excess = logBound - Math.log(target)
  if (excess < -CLEARLY_BELOW) return E.right({ ...seen(Math.exp(logBound)), value: excess, isBound: true })
  const query = { derivatives: [], relError, against: target }
  const evaluator = problem.evaluator(setting.method, query, setting.allows)
  if (E.isLeft(evaluator)) return evaluator
  const { plan, method } = evaluator.right
  if (plan.kind === 'solved') {
    const [{ value, low, high }] = plan.solve()
    const slack = Math.tanh((seen(high).value - seen(low).value) / 2) || 0
    return E.right(
      high < target && slack > relError ? { ...seen(high), isBound: true } : { ...seen(value), slack },
    )
  }
  for (let paths = pilotPaths(evaluator.right); ; paths *= 8) {
    const { values, standardErrors } = await measure(setting, asSeen(evaluator.right), 'pilot', paths)
    // A sample with no hit means something only if a few hits would still leave it short of the target.
    const end = scale.endAt(values[0])
    const shortfall = end === undefined ? 0 : (3 * standardErrors[0]) / Math.abs(target - end)
    if (shortfall < 1)
      return E.right({ ...seen(values[0], standardErrors[0]), paths, isShort: end !== undefined })
    const isHopeless =
      shortfall * paths * plan.estimator.work > MOST_PILOT_WORK || (plan.estimator.ceiling ?? 0) > 1
    if (isHopeless || setting.engine.isStopped()) {
      const what = setting.quantity.title
        ? 'paths that differ to find so extreme'
        : 'ruined paths to find so low'
      return E.left(failure('method', `${method.name} meets too few ${what} a target`))
    }
  }
}

/**
 * The excess over the target in units of `unit`, which is unbiased as the gap is not. Unless a method is named, the slope is
 * solved where it can be. Otherwise it comes from the same paths where the method has it.
 */
export const signalFor =
  (setting: Setting, unit: number) =>
  async (value: number, iteration: number, paths: number): Promise<Signal> => {
    const problem = orThrow(setting.variable.at(value))
    const derivatives = [orThrow(problem.derivative(setting.variable.path, 1))]
    const by = (method: string): E.Either<Failure, Evaluator> =>
      problem.evaluator(method, { derivatives, relError: setting.relError })
    const best = lazy(() => E.orElse(() => by('finite-difference'))(by('auto')))
    const isSolved =
      setting.method === 'auto' && E.exists(({ plan }: Evaluator) => plan.kind === 'solved')(best())
    const joint = isSolved
      ? undefined
      : E.toUnion(E.mapLeft(() => undefined)(evaluatorFor(setting, problem, derivatives)))
    const main = await measure(
      setting,
      joint ?? orThrow(evaluatorFor(setting, problem)),
      `step${iteration}`,
      paths,
    )
    const slope = joint
      ? main
      : await measure(setting, orThrow(best()), `slope${iteration}`, Math.ceil(paths / 4))
    return {
      value: main.values[0] / unit - setting.target / unit,
      standardError: main.standardErrors[0] / unit,
      slope: slope.values[1] / unit,
      slopeError: slope.standardErrors[1] / unit,
      size: main.paths || paths,
    }
  }

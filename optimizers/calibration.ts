/**
 * The value of one parameter at which a problem's quantity meets a target.
 *
 * A search on rough estimates gets near the root from any start. From there a formula is solved outright, and a
 * simulation is handed to Robbins-Monro, whose result alone sets the value and its error.
 */
import * as E from 'fp-ts/lib/Either.js'
import { exception, type Failure, orThrow } from '../models/failure.js'
import { brief } from '../models/wording.js'
import { FEWEST_PATHS, type Interval } from '../sensitivity/core/precision.js'
import type { Bounded } from '../sensitivity/core/method.js'
import { coordinateFor } from './coordinate.js'
import { type Budget, iterate } from './iteration.js'
import { type Found, isOffZero } from './locate.js'
import {
  type Estimand,
  type Evaluator,
  evaluatorFor,
  type Measuring,
  type Problem,
  type Variable,
} from './problem.js'
import { newtonScaling } from './newton.js'
import { isSigned, problemAt, scaleFor, type Setting, signalFor } from './probing.js'
import { search } from './search.js'

/** One iteration: the parameter's value, and the quantity there. */
export interface TracePoint {
  readonly value: number
  readonly psi: number
  readonly standardError: number
  readonly paths: number
}

interface Solved {
  readonly value: number
  readonly standardError: number
  readonly interval: Interval
  readonly hasSettled: boolean
  readonly converged: boolean
  readonly paths: number
  readonly trace: readonly TracePoint[]
  /** The standard error of the quantity that the value's own error stands for, and what rounding and a solver's bounds may add. */
  readonly quantityError: number
  readonly rounding: number
}

export interface Calibrated extends Solved {
  /** How the quantity was measured at the root. */
  readonly evaluator: Evaluator
  /** Roughly, any other values at which it meets the target. */
  readonly others: readonly number[]
}

/** The root's error bar rests on the quantity being linear across it, so that must be known to this share of its unit. */
const LINEAR_RANGE = 0.03
/** The accuracy of a first answer by the recursion. */
const COARSE = 0.1
const ROUNDING = 1e-6
/** Beyond this many standard errors, a check on fresh paths contradicts a result. */
export const CONTRADICTION = 4.5

/** A value's error is measured against itself, unless it may change sign and is close to zero. */
const tolerance = ({ variable, relError }: Setting, value: number): number =>
  relError * Math.max(Math.abs(value), variable.low < 0 && variable.high > 0 ? 0.01 : 0)

const coarse = (setting: Setting): Setting => ({ ...setting, relError: COARSE })

// The interval around a root that was solved for: out to where the quantity's bounds exclude the target.
/** Each try lies this much further out than the one before, and the factor itself grows so. */
const WIDENING = 1.5
const FURTHEST = 50

function boundsOn(measuring: Measuring, problem: E.Either<Failure, Problem>): Bounded | undefined {
  const by = E.flatMap(problem, (at) => evaluatorFor(measuring, at))
  return E.isRight(by) && by.right.plan.kind === 'solved' ? by.right.plan.solve()[0] : undefined
}

/** Of a solver's bounds, on the scale of the search. */
const halfWidth = ({ slack = 0 }: Found['best']): number => Math.atanh(Math.min(slack, 0.99))

/** An end is infinite where the bounds exclude the target nowhere on that side. */
function enclose(setting: Setting, { best, probes }: Found): Interval {
  const { coordinate, target } = setting
  const { y, value, slack = 0 } = best
  if (slack === 0) return [coordinate.fromLine(y), coordinate.fromLine(y)]
  const outside = probes.filter(isOffZero).sort((a, b) => Math.abs(a.y - y) - Math.abs(b.y - y))
  // The search's own points give the slope, on whatever scale the quantity changes.
  const near = outside.find((probe) => Number.isFinite(probe.value) && probe.y !== y)
  const run = near ? Math.abs((near.y - y) / (near.value - value)) : 1
  const spread = halfWidth(best) + Math.abs(value)
  const guess = Math.max(1.1 * spread * run, Number.EPSILON * Math.max(1, Math.abs(y)))
  const end = (direction: number): number => {
    const known = outside.find((probe) => direction * (probe.y - y) > 0)?.y ?? direction * Infinity
    const furthest = Math.min(FURTHEST, Math.abs(known - y))
    for (let reach = guess, tries = 1; reach < furthest; reach *= WIDENING ** tries++) {
      const there = boundsOn(setting, problemAt(setting, y + direction * reach))
      if (there && (there.low > target || there.high < target)) return y + direction * reach
    }
    return known
  }
  return [coordinate.fromLine(end(-1)), coordinate.fromLine(end(1))]
}

function solved(setting: Setting, found: Found): Solved {
  const { fromLine } = setting.coordinate
  const trace = found.probes
    .filter(({ isBound }) => !isBound)
    .map(({ y, estimate: psi, standardError, paths = 0 }) => ({
      value: fromLine(y),
      psi,
      standardError,
      paths,
    }))
  return {
    value: fromLine(found.best.y),
    standardError: 0,
    interval: enclose(setting, found),
    hasSettled: true,
    converged: true,
    paths: 0,
    trace,
    quantityError: 0,
    rounding: (ROUNDING + 2 * halfWidth(found.best)) * setting.scale.unit(0),
  }
}

/** The first bounds are coarse. Their effect on the root shows how fine they must be. */
async function solveOutright(setting: Setting, found: Found): Promise<Solved> {
  const excess = ({ value, interval: [low, high] }: Solved): number =>
    (high - low) / 2 / tolerance(setting, value)
  let [grid, result] = [coarse(setting), solved(coarse(setting), found)]
  for (let tries = 0; tries < 3 && excess(result) > 1; tries++) {
    grid = {
      ...setting,
      variable: { ...setting.variable, value: result.value, start: result.value },
      relError: grid.relError / Math.min(100, 2 * excess(result)),
    }
    const finer = await search(grid)
    // A solver that cannot reach this accuracy may have given way to a simulation, which has no bounds.
    if (finer.best.paths !== undefined) break
    result = solved(grid, finer)
  }
  return { ...result, converged: excess(result) <= 1 }
}

async function iterated(
  setting: Setting,
  { best, low, high }: Found,
  budget: Budget,
  { plan }: Evaluator,
): Promise<Solved> {
  const { coordinate, variable, target } = setting
  const unit = setting.scale.unit(best.standardError)
  // Every batch allows for an outcome that it has not met, so many small ones would widen the root's error bar.
  const unmet = plan.kind === 'simulated' ? (plan.estimator.sizes?.[0] ?? 0) / (LINEAR_RANGE * unit) : 0
  const root = await iterate(setting, budget, {
    coordinate,
    start: best.y,
    low,
    high,
    scaling: newtonScaling,
    // A batch must hold enough hits for its own error bar to mean something.
    firstBatch: Math.max(
      FEWEST_PATHS,
      Math.ceil(Math.max(unmet, (best.paths ?? 0) * (best.error / 0.1) ** 2)),
    ),
    tolerance: (value) => tolerance(setting, value),
    linearRange: LINEAR_RANGE,
    signal: signalFor(setting, unit),
  })
  if (![root.standardError, ...root.interval].every(Number.isFinite)) {
    const { symbol } = setting.quantity
    if (setting.engine.isStopped())
      throw exception(
        'stopped',
        `stopped before the slope of ${symbol} was known, so the root has no error bar`,
      )
    const near = `near ${variable.path} ${brief(coordinate.fromLine(best.y))}`
    throw exception(
      'method',
      `${symbol} passes the target ${near}, but shows no slope there: it may jump, and have no root`,
    )
  }
  return {
    ...root,
    paths: root.samples,
    trace: root.trace.map(({ x, value, standardError, size }) => ({
      value: x,
      psi: unit * (target / unit + value),
      standardError: unit * standardError,
      paths: size,
    })),
    quantityError: unit * Math.abs(root.standardError * root.slope),
    rounding: ROUNDING * unit,
  }
}

/** How large a computed quantity is around the start, which a target of 0 does not tell. */
function usualSize(measuring: Measuring, variable: Variable): number {
  const { toLine, fromLine } = coordinateFor(variable)
  const problems = [0, 0.25].map((step) => variable.at(fromLine(toLine(variable.start) + step)))
  return Math.max(...problems.map((problem) => Math.abs(boundsOn(measuring, problem)?.value ?? 0)))
}

/** Throws a `RuinwiseError` where the target cannot be met, or the method does not apply. */
export async function calibration(
  measuring: Measuring,
  goal: { readonly quantity: Estimand; readonly variable: Variable; readonly target: number },
  budget: Budget,
): Promise<Calibrated> {
  const { quantity, variable, target } = goal
  const scale = scaleFor(quantity, target, isSigned(quantity) ? usualSize(measuring, variable) : 0)
  const setting = { ...measuring, ...goal, coordinate: coordinateFor(variable), scale }
  const found = await search(coarse(setting))
  const there = orThrow(problemAt(setting, found.best.y))
  const rough = orThrow(evaluatorFor(coarse(setting), there))
  const outright = rough.plan.kind === 'solved' ? await solveOutright(setting, found) : undefined
  const evaluator = outright?.converged ? rough : orThrow(evaluatorFor(setting, there))
  const others = (found.others ?? []).map(setting.coordinate.fromLine)
  return outright && evaluator.plan.kind === 'solved'
    ? { ...outright, evaluator: rough, others }
    : { ...(await iterated(setting, found, budget, evaluator)), evaluator, others }
}

/** How far a fresh estimate may lie from the target, where the search left this standard error in the quantity. */
export const allowedMiss = (
  { standardError, interval, paths }: Pick<Solved, 'standardError' | 'interval' | 'paths'>,
  quantityError: number,
): number =>
  CONTRADICTION * Math.hypot(standardError, quantityError) + (paths === 0 ? interval[1] - interval[0] : 0)

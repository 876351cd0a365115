/**
 * The value of one parameter at which ψ meets a target.
 *
 * A search on rough estimates of log ψ gets near the root from any start. From there a formula is solved
 * outright, and a simulation is handed to Robbins-Monro, whose result alone sets the value and its error.
 */
import * as E from 'fp-ts/lib/Either.js'
import { failure, orThrow, RuinwiseError } from '../models/failure.js'
import { brief } from '../models/wording.js'
import type { Choice } from '../sensitivity/methods.js'
import { FEWEST_PATHS, type Interval } from '../sensitivity/core/precision.js'
import { clipping, projection } from './constraints.js'
import { enclose } from './enclosure.js'
import { decaying, gain, growing } from './gain.js'
import type { Found } from './locate.js'
import { choiceFor, modelAt, type Setting, signalAt } from './measuring.js'
import { newtonScaling } from './newton.js'
import { chain } from './optimiser.js'
import { robbinsMonro, type Root } from './robbins-monro.js'
import { search } from './search.js'

/** One iteration: the parameter's value, and ψ there. */
export interface TracePoint {
  readonly value: number
  readonly psi: number
  readonly standardError: number
  readonly paths: number
}

export interface Calibrated {
  readonly value: number
  readonly standardError: number
  readonly interval: Interval
  readonly hasSettled: boolean
  readonly converged: boolean
  readonly paths: number
  readonly trace: readonly TracePoint[]
  /** How ψ was measured at the root. */
  readonly choice: Choice
  /** The relative standard error of ψ that the value's own error stands for. */
  readonly psiError: number
  /** Roughly, any other values at which ψ meets the target. */
  readonly others: readonly number[]
}

export interface Budget {
  /** A fixed number of paths, in place of an accuracy. */
  readonly paths: number | undefined
  readonly confidence: number
  readonly onIterate: (soFar: Calibrated) => void
}

/** The root's error bar rests on ψ being linear across it, so ψ must be known to this share. */
const LINEAR_RANGE = 0.03
/** The accuracy of a first answer by the recursion. */
const COARSE = 0.1
/** No step changes a positive parameter by more than a factor e^0.5. */
const LONGEST_STEP = 0.5

/** A value's error is measured against itself, unless it may change sign and is close to zero. */
const tolerance = ({ parameter, relError }: Setting, value: number): number =>
  relError * Math.max(Math.abs(value), parameter.low < 0 && parameter.high > 0 ? 0.01 : 0)

const coarse = (setting: Setting): Setting => ({ ...setting, relError: COARSE })

function solved(setting: Setting, found: Found, choice: Choice): Calibrated {
  const { best, probes } = found
  const { coordinate, target } = setting
  const trace = probes
    .filter(({ isBound }) => !isBound)
    .map(({ y, value, error, paths = 0 }) => ({
      value: coordinate.fromLine(y),
      psi: target * Math.exp(value),
      standardError: target * Math.exp(value) * error,
      paths,
    }))
  const value = coordinate.fromLine(best.y)
  const interval = enclose(setting, found)
  return {
    value,
    standardError: 0,
    interval,
    hasSettled: true,
    converged: true,
    paths: 0,
    trace,
    choice,
    psiError: 0,
    others: [],
  }
}

/** The first bounds on ψ are coarse. Their effect on the root shows how fine they must be. */
async function solveOutright(setting: Setting, found: Found, choice: Choice): Promise<Calibrated> {
  const excess = ({ value, interval: [low, high] }: Calibrated): number =>
    (high - low) / 2 / tolerance(setting, value)
  let [grid, result] = [coarse(setting), solved(coarse(setting), found, choice)]
  for (let tries = 0; tries < 3 && excess(result) > 1; tries++) {
    grid = {
      ...setting,
      parameter: { ...setting.parameter, value: result.value },
      relError: grid.relError / Math.min(100, 2 * excess(result)),
    }
    const finer = await search(grid)
    // A solver that cannot reach this accuracy may have given way to a simulation, which has no bounds.
    if (finer.best.paths !== undefined) break
    result = solved(grid, finer, choice)
  }
  return { ...result, converged: excess(result) <= 1 }
}

function fromRoot({ coordinate, target }: Setting, root: Root, choice: Choice): Calibrated {
  return {
    value: coordinate.fromLine(root.value),
    standardError: root.standardError * coordinate.stretch(root.value),
    interval: [coordinate.fromLine(root.interval[0]), coordinate.fromLine(root.interval[1])],
    hasSettled: root.hasSettled,
    converged: root.converged,
    paths: root.samples,
    trace: root.trace.map(({ x, value, standardError, size }) => ({
      value: coordinate.fromLine(x),
      psi: target * (1 + value),
      standardError: target * standardError,
      paths: size,
    })),
    choice,
    others: [],
    psiError: Math.abs(root.standardError * root.slope),
  }
}

async function iterate(setting: Setting, found: Found, choice: Choice, budget: Budget): Promise<Calibrated> {
  const { coordinate, engine } = setting
  const { paths } = budget
  // A batch must hold enough ruins for its own error bar to mean something.
  const informative = Math.max(
    FEWEST_PATHS,
    Math.ceil((found.best.paths ?? 0) * (found.best.error / 0.1) ** 2),
  )
  const root = await robbinsMonro({
    start: found.best.y,
    tolerance: (y, slope) =>
      paths === undefined
        ? Math.min(
            tolerance(setting, coordinate.fromLine(y)) / coordinate.stretch(y),
            LINEAR_RANGE / Math.abs(slope),
          )
        : 0,
    optimiser: chain(
      newtonScaling,
      gain(decaying()),
      clipping(LONGEST_STEP),
      projection([found.low], [found.high]),
    ),
    batches: growing(Math.min(informative, Math.ceil((paths ?? Infinity) / 4))),
    maxSamples: paths ?? Infinity,
    confidence: budget.confidence,
    goOn: (soFar) => {
      budget.onIterate(fromRoot(setting, soFar, choice))
      return !engine.isStopped()
    },
  })(
    (y, { size, iteration }) =>
      async () =>
        E.right(await signalAt(setting, y, size, iteration)),
  )()
  const result = fromRoot(setting, orThrow(root), choice)
  if (![result.standardError, ...result.interval].every(Number.isFinite)) {
    const near = `near ${setting.parameter.path} ${brief(coordinate.fromLine(found.best.y))}`
    throw new RuinwiseError(
      engine.isStopped()
        ? failure('stopped', 'stopped before the slope of ψ was known, so the root has no error bar')
        : failure(
            'method',
            `ψ passes the target ${near}, but shows no slope there: it may jump, and have no root`,
          ),
    )
  }
  return paths === undefined ? result : { ...result, converged: result.paths >= paths }
}

/** Throws a `RuinwiseError` where the target cannot be met, or the method does not apply. */
export async function calibration(setting: Setting, budget: Budget): Promise<Calibrated> {
  const found = await search(coarse(setting))
  const there = orThrow(modelAt(setting, found.best.y))
  const rough = orThrow(choiceFor(coarse(setting), there))
  const outright = rough.plan.kind === 'solved' ? await solveOutright(setting, found, rough) : undefined
  const choice = outright?.converged ? rough : orThrow(choiceFor(setting, there))
  const result =
    outright && choice.plan.kind === 'solved' ? outright : await iterate(setting, found, choice, budget)
  return { ...result, others: (found.others ?? []).map(setting.coordinate.fromLine) }
}

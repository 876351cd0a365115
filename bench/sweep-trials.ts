/** Seeded random books on which each simulator is held against the transform. */
import * as E from 'fp-ts/lib/Either.js'
import { orThrow } from '../models/failure.js'
import { lossRatio, type Model, parseModel } from '../models/model.js'
import { stream } from '../models/random/stream.js'
import { type Bounded, halfWidth } from '../sensitivity/core/method.js'
import { type Choice, choose } from '../sensitivity/methods.js'
import { byOneClaim, roughRuin, solveLevy } from '../sensitivity/solvers/nearest.js'
import { BRIEF } from '../sensitivity/solvers/transform/inversion.js'
import * as R from '../src/index.js'
import { logEvenly, randomBook } from './random-books.js'

const RANGES = { claims: [1, 1e6], psi: [1e-9, 0.3], endless: 0.15 } as const
/** The transform must know ψ to this share. */
const KNOWN_TO = 1e-3

export interface Book {
  readonly model: Model
  readonly truth: Bounded
}

/** The capital, between two, at which a condition stops holding. */
function bisected(holds: (capital: number) => boolean, low: number, high: number): number {
  const middle = Math.sqrt(low * high)
  return high < 1.03 * low
    ? middle
    : holds(middle)
      ? bisected(holds, middle, high)
      : bisected(holds, low, middle)
}

/** A capital with about this ψ; or, with none given, one where one claim is about as likely to ruin as many are. */
function capitalOf(model: Model, psi?: number): number | undefined {
  const psiAt = (capital: number): number => roughRuin({ ...model, capital })
  const holds = (capital: number): boolean =>
    psiAt(capital) >
    (psi ??
      Math.max(RANGES.psi[0] / 2, Math.min(RANGES.psi[1], 2 * byOneClaim(model, capital, model.horizon))))
  let low = model.claims.mean
  while (holds(8 * low) && low < 1e30) low *= 8
  return holds(low) ? bisected(holds, low, 8 * low) : undefined
}

/** Every third book is at a crossover. */
export function sweptBook(seed: string, index: number): Book {
  for (const random = stream(seed, index); ;) {
    const drawn = randomBook(random, RANGES)
    // With no horizon, nothing simulates noise on top of a heavy tail.
    const spec = drawn.horizon ? drawn : { ...drawn, volatility: undefined }
    const book = parseModel(spec)
    if (E.isLeft(book) || (!spec.horizon && lossRatio(book.right) > 0.999)) continue
    const capital = capitalOf(book.right, index % 3 === 0 ? undefined : logEvenly(random, ...RANGES.psi))
    if (capital === undefined) continue
    const model = orThrow(parseModel({ ...spec, capital }))
    const [truth] = solveLevy(model, KNOWN_TO / 10, BRIEF)
    const isInRange = RANGES.psi[0] <= truth.value && truth.value <= 0.9 * RANGES.psi[1]
    if (isInRange && halfWidth(truth) < KNOWN_TO * truth.value) return { model, truth }
  }
}

/** Those that apply among these simulators, after the one that `auto` takes where it may not solve. */
export function simulatorsFor({ model }: Book, names: readonly string[], relError: number): string[] {
  const by = (name: string): string[] =>
    E.match(
      () => [],
      ({ method }: Choice) => [method.name],
    )(choose(name, model, { derivatives: [], relError }, ({ plan }) => plan.kind === 'simulated'))
  return [...new Set(['auto', ...names].flatMap(by))]
}

export interface Run {
  /** The distance from the transform's ψ, in standard errors. */
  readonly miss: number
  /** The run met its goal, or would have but for the check against the transform. */
  readonly isFinished: boolean
  readonly isRefuted: boolean
  readonly isWarned: boolean
  readonly relativeVariance: number
  readonly seconds: number
}

export async function runOn({ model, truth }: Book, options: R.MethodOptions): Promise<Run> {
  const { value, standardError, interval, converged, warnings, paths, seconds } = await R.toPromise(
    R.estimate({ ...options, threads: 1 })(model),
  )
  const error = Math.max(standardError, (interval[1] - interval[0]) / 4)
  const own = warnings.filter((warning) => !model.warnings.includes(warning))
  const isRefuted = own.some((warning) => warning.includes('not to be trusted'))
  return {
    miss: (value - truth.value) / Math.hypot(error, halfWidth(truth)),
    isFinished: converged || (isRefuted && !own.some((warning) => warning.includes('time limit'))),
    isRefuted,
    isWarned: own.length > 0,
    relativeVariance: paths * (error / truth.value) ** 2,
    seconds,
  }
}

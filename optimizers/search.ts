/** Gets near the value at which a quantity meets its target, on rough estimates; or says why there is none. */
import { type Either, isLeft, left, right } from 'fp-ts/lib/Either.js'
import { exception, type Failure, failure, orThrow, RuinwiseError, toFailure } from '../models/failure.js'
import { brief } from '../models/wording.js'
import { type Bracket, doubtOf, type Found, isOffZero, locate, locateAmong, type Probe } from './locate.js'
import { goOnUntil, type Problem } from './problem.js'
import { isSigned, probe, problemAt, type Setting } from './probing.js'
import { solvedStart } from './solved-start.js'

/** A simulation's search ends once the gap is this small, or as small as its noise can tell. */
const NEAR = 0.01

/** A solver's search goes well within wide bounds, whose middle is better than they are, but not within ones as narrow as this. */
const FINE = 1e-7

// Why a search found no root. It says that there is none only where it has seen as much.
/** A point that the search tried: what it measured there, or why it could not. */
type Attempt = Probe | { readonly y: number; readonly refusal: Failure }

function roughly({ quantity }: Setting, { estimate, standardError, isBound }: Probe): string {
  const value = estimate || standardError
  if (value < 1e-300 && !isSigned(quantity)) return 'less than 1e-300'
  return `${isBound ? 'at most' : 'about'} ${value.toPrecision(2)}`
}

/** The quantity is on either side of the target at the two ends, and meets it at no point that could be measured. */
function whyUnresolved(setting: Setting, ends: Bracket, attempts: readonly Attempt[]): Failure {
  const { variable, target, coordinate } = setting
  const { symbol } = setting.quantity
  const [a, b] = ends.toSorted((one, other) => one.y - other.y)
  const [from, to] = [a, b].map(({ y }) => brief(coordinate.fromLine(y)))
  const gap = attempts.findLast((attempt) => 'refusal' in attempt && attempt.y > a.y && attempt.y < b.y)
  return failure(
    'method',
    gap && 'refusal' in gap
      ? `${symbol} passes the target ${target} between ${variable.path} ${from} and ${to}, where it cannot be measured: ${gap.refusal.message}`
      : `${symbol} has no root in ${variable.path}: it jumps over the target ${target} at ${from}, from ${roughly(setting, a)} to ${roughly(setting, b)}`,
  )
}

/** Why the search went no further than `last`, unless the parameter itself can go no further. */
function whyEnded(setting: Setting, last: Probe, next: Attempt | undefined): string | undefined {
  const { variable, coordinate } = setting
  if (next) return 'refusal' in next && next.refusal.kind === 'method' ? next.refusal.message : undefined
  const value = coordinate.fromLine(last.y)
  return value > variable.low && value < variable.high ? 'it looks no further' : undefined
}

/** The quantity was on one side of the target wherever it was measured, and nearest to it at `best`. */
function whyUnreached(setting: Setting, best: Probe, attempts: readonly Attempt[]): Failure {
  const { variable, target, coordinate } = setting
  const { symbol } = setting.quantity
  const sorted = attempts.toSorted((a, b) => a.y - b.y)
  const at = ({ y }: Probe): string => brief(coordinate.fromLine(y))
  // Beyond a point that is surely further from the target than the best, it only moves away from it.
  const isLevel = (probe: Probe): boolean =>
    !(Math.abs(probe.value) - doubtOf(probe) > Math.abs(best.value) + doubtOf(best))
  const open = sorted.flatMap((last, i) =>
    'refusal' in last || !isLevel(last)
      ? []
      : [sorted[i + 1], sorted[i - 1]].flatMap((next) => {
          const why = whyEnded(setting, last, next)
          return why === undefined ? [] : [{ last, why }]
        }),
  )
  const measured = sorted.filter((attempt): attempt is Probe => !('refusal' in attempt))
  // A monotone quantity is nearest to the target at an end, however its noise ranks the points between.
  const extremes = variable.hasTurns ? [best] : [measured[0], measured[measured.length - 1]]
  const hidden = extremes
    .filter((last) => !isOffZero(last) && isLevel(last))
    .map((last) => ({ last, why: 'its error hides whether it gets there' }))
  const doubt = [...hidden, ...open].at(-1)
  if (doubt) {
    const { last, why } = doubt
    return failure(
      'method',
      `the search for the target ${target} ended at ${variable.path} ${at(last)}, where ${symbol} is ${roughly(setting, last)}: ${why}`,
    )
  }
  const { whyCertain } = orThrow(problemAt(setting, best.y))
  const why =
    whyCertain ??
    `${symbol} stays ${best.value > 0 ? 'above' : 'below'} it, and comes no nearer than ${roughly(setting, best).replace('at most ', '')}`
  const isCapped = variable.high === Infinity && best === measured.at(-1) && !whyCertain
  const scope = isCapped ? `up to ${at(best)} ` : (variable.searched?.words ?? '')
  const verb = best.value > 0 ? 'meets' : `brings ${symbol} up to`
  return failure('target', `no ${variable.path} ${scope}${verb} the target ${target}: ${why}`)
}

async function attemptAt(setting: Setting, y: number, problem: Either<Failure, Problem>): Promise<Attempt> {
  const seen = isLeft(problem)
    ? problem
    : await probe(setting, problem.right).catch((error: unknown) => {
        // A simulation may give out on the way, as where a cluster outgrows its limit.
        if (toFailure(error).kind !== 'method') throw error
        return left(toFailure(error))
      })
  return isLeft(seen) ? { y, refusal: seen.left } : { y, ...seen.right }
}

/** Ever longer horizons are ever more expensive to simulate, so their limit is looked at first. */
async function checkLimit(setting: Setting): Promise<void> {
  const { variable, quantity, target } = setting
  const { limit, path } = variable
  const seen =
    limit && (await attemptAt({ ...setting, method: 'auto', allows: () => true }, Infinity, right(limit)))
  if (!seen || 'refusal' in seen || seen.value + doubtOf(seen) >= 0) return
  throw exception(
    'target',
    `no ${path} brings ${quantity.symbol} up to the target ${target}: ${quantity.symbol} stays below it, and is at most about ${(seen.estimate || seen.standardError).toPrecision(2)} with no ${path}`,
  )
}

/** Within this gap of a solved root, Robbins-Monro needs no bracket. */
const LINEAR = 0.25

export async function search(setting: Setting): Promise<Found> {
  const { variable, coordinate } = setting
  await checkLimit(setting)
  const attempts: Attempt[] = []
  const prober = async (y: number): Promise<Probe | undefined> => {
    const attempt =
      variable.searched?.includes(coordinate.fromLine(y)) === false
        ? { y, refusal: failure('input', `no ${variable.path} can be simulated`) }
        : await attemptAt(setting, y, problemAt(setting, y))
    goOnUntil(setting, 'the root was located')
    attempts.push(attempt)
    return 'refusal' in attempt ? undefined : attempt
  }
  const isClose = ({ value, error, slack = 0 }: Probe): boolean =>
    Math.abs(value) <=
    (error === 0 ? Math.max(1e-14, slack / 64, Math.min(slack, FINE)) : Math.min(1, Math.max(NEAR, error)))
  const start = coordinate.toLine(variable.start)
  const solved = variable.hasTurns ? undefined : await solvedStart(setting, start)
  const first = solved === undefined ? undefined : await prober(solved)
  if (first?.paths !== undefined && Math.abs(first.value) + first.error <= LINEAR)
    return { found: true, best: first, low: -Infinity, high: Infinity, probes: [first] }
  const located = await (variable.hasTurns
    ? locateAmong(prober, start, isClose, coordinate.toLine(variable.value))
    : locate(prober, solved ?? start, isClose))
  if (located.found) return located
  const { best, across } = located
  if (across) throw new RuinwiseError(whyUnresolved(setting, across, attempts))
  if (best) throw new RuinwiseError(whyUnreached(setting, best, attempts))
  throw new RuinwiseError(attempts.filter((attempt) => 'refusal' in attempt)[0].refusal)
}

/** Gets near the value at which a quantity meets its target, on rough estimates; or says why there is none. */
import { type Either, flatMap, isLeft, left, right } from 'fp-ts/lib/Either.js'
import { type Failure, failure, RuinwiseError, toFailure } from '../models/failure.js'
import { doubtOf, type Found, locate, locateAmong, type Probe } from './locate.js'
import { evaluatorFor, goOnUntil } from './measuring.js'
import { type Attempt, whyUnreached, whyUnresolved } from './no-root.js'
import { probe, problemAt, type Setting } from './probing.js'
import type { Problem } from './problem.js'

/** A simulation's search ends once the gap is this small, or as small as its noise can tell. */
const NEAR = 0.01

/** A solver's search goes well within wide bounds, whose middle is better than they are, but not within ones as narrow as this. */
const FINE = 1e-7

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
  throw new RuinwiseError(
    failure(
      'target',
      `no ${path} brings ${quantity.symbol} up to the target ${target}: ${quantity.symbol} stays below it, and is at most about ${(seen.estimate || seen.standardError).toPrecision(2)} with no ${path}`,
    ),
  )
}

/** Within this gap of a solved root, Robbins-Monro needs no bracket. */
const LINEAR = 0.25
/** A rough solver's search ends at this gap, and looks no further than this from its start on the line. */
const [ROUGHLY, FARTHEST] = [0.05, 12]

/** A simulation starts from the root of the nearest model that needs none, if that has one. */
async function solvedStart(setting: Setting, start: number): Promise<number | undefined> {
  const first = flatMap(problemAt(setting, start), (problem) => evaluatorFor(setting, problem))
  if (isLeft(first) || first.right.plan.kind === 'solved') return undefined
  const prober = (y: number): Promise<Probe | undefined> => {
    const problem = problemAt(setting, y)
    const estimate =
      isLeft(problem) || Math.abs(y - start) > FARTHEST ? NaN : (problem.right.nearest?.() ?? NaN)
    return Promise.resolve(
      estimate >= 0
        ? { y, ...setting.scale.gap(estimate, 0), estimate, standardError: 0, slack: ROUGHLY }
        : undefined,
    )
  }
  const located = await locate(prober, start, ({ value }) => Math.abs(value) <= ROUGHLY)
  return located.found ? located.best.y : undefined
}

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
  if (first && Math.abs(first.value) + first.error <= LINEAR)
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

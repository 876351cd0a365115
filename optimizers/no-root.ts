/** Why a search found no root. It says that there is none only where it has seen as much. */
import { type Failure, failure, orThrow } from '../models/failure.js'
import { brief } from '../models/wording.js'
import { type Bracket, doubtOf, isOffZero, type Probe } from './locate.js'
import { problemAt, type Setting } from './probing.js'
import { isSigned } from './scale.js'

/** A point that the search tried: what it measured there, or why it could not. */
export type Attempt = Probe | { readonly y: number; readonly refusal: Failure }

function roughly({ quantity }: Setting, { estimate, standardError, isBound }: Probe): string {
  const value = estimate || standardError
  if (value < 1e-300 && !isSigned(quantity)) return 'less than 1e-300'
  return `${isBound ? 'at most' : 'about'} ${value.toPrecision(2)}`
}

/** The quantity is on either side of the target at the two ends, and meets it at no point that could be measured. */
export function whyUnresolved(setting: Setting, ends: Bracket, attempts: readonly Attempt[]): Failure {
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
export function whyUnreached(setting: Setting, best: Probe, attempts: readonly Attempt[]): Failure {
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

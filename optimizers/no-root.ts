/** Why a search found no root. It says that there is none only where it has seen as much. */
import { type Failure, failure, orThrow } from '../models/failure.js'
import { isRuinCertain } from '../models/model.js'
import { brief } from '../models/wording.js'
import { whyRuinIsCertain } from '../sensitivity/warnings.js'
import { type Bracket, doubtOf, isOffZero, type Probe } from './locate.js'
import { modelAt, type Setting } from './measuring.js'

/** A point that the search tried: what it measured there, or why it could not. */
export type Attempt = Probe | { readonly y: number; readonly refusal: Failure }

function psiAt({ target }: Setting, { value, isBound }: Probe): string {
  const psi = target * Math.exp(value)
  return psi < 1e-300 ? 'less than 1e-300' : `${isBound ? 'at most' : 'about'} ${psi.toPrecision(2)}`
}

/** ψ is on either side of the target at the two ends, and meets it at no point that could be measured. */
export function whyUnresolved(setting: Setting, ends: Bracket, attempts: readonly Attempt[]): Failure {
  const { parameter, target, coordinate } = setting
  const [a, b] = ends.toSorted((one, other) => one.y - other.y)
  const [from, to] = [a, b].map(({ y }) => brief(coordinate.fromLine(y)))
  const gap = attempts.findLast((attempt) => 'refusal' in attempt && attempt.y > a.y && attempt.y < b.y)
  return failure(
    'method',
    gap && 'refusal' in gap
      ? `ψ passes the target ${target} between ${parameter.path} ${from} and ${to}, where it cannot be measured: ${gap.refusal.message}`
      : `ψ has no root in ${parameter.path}: it jumps over the target ${target} at ${from}, from ${psiAt(setting, a)} to ${psiAt(setting, b)}`,
  )
}

/** Why the search went no further than `last`, unless the parameter itself can go no further. */
function whyEnded(setting: Setting, last: Probe, next: Attempt | undefined): string | undefined {
  const { parameter, coordinate } = setting
  if (next) return 'refusal' in next && next.refusal.kind === 'method' ? next.refusal.message : undefined
  const value = coordinate.fromLine(last.y)
  return value > parameter.low && value < parameter.high ? 'it looks no further' : undefined
}

/** ψ was on one side of the target wherever it was measured, and nearest to it at `best`. */
export function whyUnreached(setting: Setting, best: Probe, attempts: readonly Attempt[]): Failure {
  const { parameter, target, coordinate } = setting
  const sorted = attempts.toSorted((a, b) => a.y - b.y)
  const at = ({ y }: Probe): string => brief(coordinate.fromLine(y))
  // Beyond a point that is surely further from the target than the best, ψ only moves away from it.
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
  // A monotone ψ is nearest to the target at an end, however its noise ranks the points between.
  const extremes = parameter.role === 'cover' ? [best] : [measured[0], measured[measured.length - 1]]
  const hidden = extremes
    .filter((last) => !isOffZero(last) && isLevel(last))
    .map((last) => ({ last, why: 'its error hides whether it gets there' }))
  const doubt = [...hidden, ...open].at(-1)
  if (doubt) {
    const { last, why } = doubt
    return failure(
      'method',
      `the search for the target ${target} ended at ${parameter.path} ${at(last)}, where ψ is ${psiAt(setting, last)}: ${why}`,
    )
  }
  const there = orThrow(modelAt(setting, best.y))
  const why = isRuinCertain(there)
    ? whyRuinIsCertain(there)
    : `ψ stays ${best.value > 0 ? 'above' : 'below'} it, and comes no nearer than ${psiAt(setting, best).replace('at most ', '')}`
  const isCapped = parameter.high === Infinity && best === measured.at(-1)
  const verb = best.value > 0 ? 'meets' : 'brings ψ up to'
  return failure(
    'target',
    `no ${parameter.path} ${isCapped && !isRuinCertain(there) ? `up to ${at(best)} ` : ''}${verb} the target ${target}: ${why}`,
  )
}

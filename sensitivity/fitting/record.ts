/** The `fit` entry of a model file: how it is made, and whether it still describes the model. */
import type { LineRecord } from '../../models/codecs/fit-spec.js'
import type { LawSpec } from '../../models/codecs/law-spec.js'
import type { ModelSpec } from '../../models/codecs/model-spec.js'
import { buildLaw } from '../../models/laws/build.js'
import { valueAt } from '../../models/paths.js'
import { quote } from '../../models/wording.js'
import type { Entry } from './candidates.js'
import type { Observed } from './choice.js'
import { sliceMeans } from './condense.js'
import { tidy } from './likelihood.js'

const TAIL_STEPS = 40
const BODY_SLICES = 50
/** A number that moves by less than this share has only been rounded. */
const UNCHANGED = 1e-6

/** The ranks of the largest claims, then ever fewer of the rest. Those that a limit ties for the largest have one rank. */
function tailOf({ sizes: sorted, isCensored }: Observed): LineRecord['tail'] {
  const first = isCensored ? sorted.length - sorted.indexOf(sorted[sorted.length - 1]) : 1
  const steps = Array.from({ length: TAIL_STEPS + 1 }, (_, i) =>
    Math.round(first * (sorted.length / first) ** (i / TAIL_STEPS)),
  )
  const ranks = [...new Set(steps)]
  return { amounts: ranks.map((rank) => tidy(sorted[sorted.length - rank])), ranks }
}

/** The body of a spliced law that was not chosen need not be kept claim by claim. */
function shortened(claims: LawSpec): LawSpec {
  if (claims.law === 'mixture') return { ...claims, components: claims.components.map(shortened) }
  return claims.law === 'empirical'
    ? { ...claims, values: sliceMeans(claims.values, BODY_SLICES).map(tidy) }
    : claims
}

export function lawRecord(
  { candidate, claims }: Required<Entry>,
  others: readonly Entry[],
  observed: Observed,
): Pick<LineRecord, 'law' | 'meanClaim' | 'estimates' | 'covariance' | 'alternatives' | 'tail'> {
  const estimates = (candidate.estimates ?? []).map(({ parameter, value }) => ({ parameter, value }))
  const alternatives = others.flatMap((other) =>
    other.claims && other.claims.law !== 'empirical'
      ? [{ claims: shortened(other.claims), fits: other.candidate.fits === true }]
      : [],
  )
  return {
    law: claims.law,
    ...(candidate.mean !== undefined && { meanClaim: tidy(candidate.mean) }),
    ...(estimates.length > 0 && { estimates, covariance: candidate.covariance }),
    ...(alternatives.length > 0 && { alternatives }),
    tail: tailOf(observed),
  }
}

type LineSpec = Pick<ModelSpec, 'claims' | 'claimRate' | 'mixing' | 'trend'>

/** A line of a model, or the whole of one that has no lines, with what its fit recorded. */
export interface RecordedLine {
  readonly name: string | undefined
  /** What stands before the paths of its parameters. */
  readonly prefix: string
  readonly spec: LineSpec
  readonly record: LineRecord & { readonly years: number }
}

export function fittedLines(spec: ModelSpec): RecordedLine[] {
  const { fit, lines } = spec
  if (!fit) return []
  if (!lines) return fit.lines ? [] : [{ name: undefined, prefix: '', spec, record: fit }]
  return Object.entries(fit.lines ?? {})
    .filter(([name]) => Object.hasOwn(lines, name))
    .map(([name, record]) => ({
      name,
      prefix: `lines.${name}.`,
      spec: lines[name],
      record: { ...record, years: fit.years },
    }))
}

/** How the warning starts that other laws would need a very different capital. */
export const DISAGREEMENT = 'laws that fit the claims disagree'

export const aboutLine = (name: string | undefined, sentence: string): string =>
  name === undefined ? sentence : `${quote(name)}: ${sentence}`

const isSame = (now: unknown, then: number): boolean =>
  now === then || (typeof now === 'number' && Math.abs(now / then - 1) <= UNCHANGED)

export const isRateAsFitted = (
  spec: LineSpec,
  { count, years, claimRate }: RecordedLine['record'],
): boolean => isSame(spec.claimRate, claimRate ?? count / years)

export const isTrendAsFitted = (spec: LineSpec, { trend }: LineRecord): boolean =>
  !trend || isSame(spec.trend?.claimRate, trend.claimRate)

export const isMixingAsFitted = (spec: LineSpec, { mixing }: LineRecord): boolean =>
  !mixing || (isSame(spec.mixing?.cv, mixing.cv) && !spec.mixing?.persistent)

/** The mean gives away a change to a threshold or to an empirical part. */
export const areClaimsAsFitted = (
  spec: LineSpec,
  { law, meanClaim = Infinity, estimates = [] }: LineRecord,
): boolean =>
  spec.claims.law === law &&
  estimates.every(({ parameter, value }) => isSame(valueAt(spec, parameter), value)) &&
  isSame(buildLaw(spec.claims, 'claims').mean, meanClaim)

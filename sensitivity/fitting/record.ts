/** The `fit` entry of a model file: how it is made, and whether it still describes the model. */
import type { FitSpec } from '../../models/codecs/fit-spec.js'
import type { LawSpec } from '../../models/codecs/law-spec.js'
import type { ModelSpec } from '../../models/codecs/model-spec.js'
import { buildLaw } from '../../models/laws/build.js'
import { valueAt } from '../../models/paths.js'
import type { Entry } from './candidates.js'
import { sliceMeans } from './condense.js'
import { tidy } from './likelihood.js'

const TAIL_STEPS = 40
const BODY_SLICES = 50
/** A number that moves by less than this share has only been rounded. */
const UNCHANGED = 1e-6

/** The ranks of the largest claims, then ever fewer of the rest. */
function tailOf(sorted: Float64Array): FitSpec['tail'] {
  const steps = Array.from({ length: TAIL_STEPS + 1 }, (_, i) =>
    Math.round(sorted.length ** (i / TAIL_STEPS)),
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

export function recordOf(
  { candidate, claims }: Required<Entry>,
  others: readonly Entry[],
  sorted: Float64Array,
  facts: Pick<FitSpec, 'source' | 'years' | 'claimRateError'> & { readonly warnings: readonly string[] },
): FitSpec {
  const { source, years, claimRateError, warnings } = facts
  const estimates = (candidate.estimates ?? []).map(({ parameter, value }) => ({ parameter, value }))
  const alternatives = others.flatMap((other) =>
    other.claims && other.claims.law !== 'empirical'
      ? [{ claims: shortened(other.claims), fits: other.candidate.fits === true }]
      : [],
  )
  return {
    version: 1,
    ...(source !== undefined && { source }),
    count: sorted.length,
    years,
    claimRateError: tidy(claimRateError),
    law: claims.law,
    ...(candidate.mean !== undefined && { meanClaim: tidy(candidate.mean) }),
    ...(estimates.length > 0 && { estimates, covariance: candidate.covariance }),
    ...(alternatives.length > 0 && { alternatives }),
    tail: tailOf(sorted),
    ...(warnings.length > 0 && { warnings }),
  }
}

const isSame = (now: unknown, then: number): boolean =>
  now === then || (typeof now === 'number' && Math.abs(now / then - 1) <= UNCHANGED)

export const isRateAsFitted = (spec: ModelSpec, { count, years }: FitSpec): boolean =>
  isSame(valueAt(spec, 'claimRate'), count / years)

/** The mean gives away a change to a threshold or to an empirical part. */
export const areClaimsAsFitted = (
  spec: ModelSpec,
  { law, meanClaim = Infinity, estimates = [] }: FitSpec,
): boolean =>
  spec.claims.law === law &&
  estimates.every(({ parameter, value }) => isSame(valueAt(spec, parameter), value)) &&
  isSame(buildLaw(spec.claims, 'claims').mean, meanClaim)

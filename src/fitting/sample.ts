/** From what a file holds to the claims that are fitted: those of the period, at its last prices, line by line. */
import { badInput } from '../../models/failure.js'
import { brief } from '../../models/wording.js'
import { ascending, type Censored } from '../../sensitivity/fitting/censoring.js'
import { tidy } from '../../sensitivity/fitting/likelihood.js'
import { type Period, YEARS_IN } from '../../sensitivity/fitting/period.js'
import { likelyThreshold } from '../../sensitivity/fitting/threshold.js'
import { sharedLimit } from '../claims/limits.js'
import type { ClaimsData } from '../claims/types.js'
import type { FitOptions, Spelling } from './options.js'

export type Claims = Pick<ClaimsData, 'amounts' | 'dates' | 'censoring' | 'limits' | 'lines'>

export interface ClaimSample {
  readonly sorted: Float64Array
  readonly censored?: Censored | undefined
  /** The one limit of all the claims, which inflation does not move. */
  readonly limit: number | undefined
  /** The threshold, at the prices of `sorted`. */
  readonly above: number | undefined
  /** The middle of the day, month or year of each claim that has a date. */
  readonly times: Float64Array
  readonly notes: readonly string[]
  readonly warnings: readonly string[]
}

const FEWEST_CLAIMS = 2
/** With fewer, errors that rest on a large sample are too small. */
const FEW_CLAIMS = 30
/** A stated threshold may be this factor below where the claims start without a word. */
const THRESHOLD_SLACK = 1.1

function amountWarnings(all: number, recorded: Float64Array, above: number, spell: Spelling): string[] {
  const threshold = likelyThreshold(recorded)
  const dropped = `${all - recorded.length} of the ${all} claims`
  return [
    all > recorded.length &&
      (above > 0
        ? `${dropped} are below ${above} and are left out, so the model covers only the larger ones`
        : `${dropped} are 0, and are left out of both the law and the claim rate`),
    threshold !== undefined &&
      threshold > THRESHOLD_SLACK * above &&
      `the claims start abruptly at ${brief(recorded[0])}. If smaller ones were not recorded, fit with ${spell('above')} ${threshold}`,
  ].filter((warning) => warning !== false)
}

/** `members` are the places in the file of one line's claims in the period. */
export function sampleOf(
  { amounts, dates, censoring, limits }: Claims,
  members: Uint32Array,
  period: Period | undefined,
  { above = 0, inflation = 0 }: FitOptions,
  spell: Spelling,
): ClaimSample {
  const { start = 0, years = 0 } = period ?? {}
  const half = dates ? YEARS_IN[dates.resolution] / 2 : 0
  const timeOf = (i: number): number => (dates?.times[i] ?? NaN) + half
  const growthSince = (time: number): number =>
    inflation === 0 ? 1 : (1 + inflation) ** (Number.isNaN(time) ? years / 2 : start + years - time)
  const priced = (i: number): number => amounts[i] * growthSince(timeOf(i))
  // Only above the highest of the thresholds, at the last prices, were the claims of every year recorded.
  const highest = above * Math.max(growthSince(start + half), growthSince(start + years - half))
  const threshold = inflation === 0 ? above : tidy(highest)

  const of = (claims: Uint32Array, value: (i: number) => number): Float64Array =>
    new Float64Array(claims).map(value)
  const flags = Uint8Array.from(members, (i) => censoring?.isCensored[i] ?? 0)
  // A line, or a part of the years, may have one limit where the whole file has several.
  const limit =
    censoring?.limit ??
    sharedLimit(
      of(members, (i) => amounts[i]),
      flags,
      limits && of(members, (i) => limits[i]),
    )
  // Whether the loss behind such a claim is above the threshold is not known.
  const hidden = members.filter(
    (i, k) => flags[k] && (amounts[i] < above || priced(i) < Math.min(highest, threshold)),
  ).length
  if (hidden > 0 && limit !== undefined)
    throw badInput(
      `the limit of ${limit} is below the threshold of ${brief(threshold)}${inflation === 0 ? '' : `, which is ${spell('above')} at the last prices`}, so the losses above that cannot be counted${inflation === 0 ? '' : `. A later ${spell('from')} lowers the threshold`}`,
    )

  const recorded = members.filter((i) => amounts[i] > 0 && amounts[i] >= above)
  const kept = inflation === 0 ? recorded : recorded.filter((i) => priced(i) >= Math.min(highest, threshold))
  if (kept.length < FEWEST_CLAIMS)
    throw badInput(
      `a fit needs at least ${FEWEST_CLAIMS} claims above ${threshold}, and there are ${kept.length}`,
    )
  const isCensored = censoring && Uint8Array.from(kept, (i) => censoring.isCensored[i])
  const { sorted, censored } = ascending(
    of(kept, (i) => Math.max(threshold, priced(i))),
    isCensored,
  )
  const times = of(kept, timeOf).filter(Number.isFinite)
  const atLimit = censored?.reduce((sum, flag) => sum + flag, 0) ?? 0
  const asRecorded = inflation === 0 ? sorted : of(recorded, (i) => amounts[i]).sort()
  return {
    sorted,
    censored,
    limit,
    above: threshold || undefined,
    times,
    notes: [
      atLimit > 0 &&
        `${atLimit} of the ${kept.length} claims are at their limit, so each is fitted as a loss of at least its amount.`,
      limit !== undefined && `The law is that of the losses, and policy.limit caps each at ${limit}.`,
    ].filter((note) => note !== false),
    warnings: [
      ...amountWarnings(members.length, asRecorded, above, spell),
      threshold !== above &&
        `at the prices of the end of the period, some years' claims were recorded only from ${brief(threshold)} up. The model covers claims above that, which leaves out ${recorded.length - kept.length} more`,
      inflation !== 0 &&
        times.length < kept.length &&
        `${kept.length - times.length} claims have no date, and are inflated from the middle of the period`,
      hidden > 0 &&
        `${hidden} claims stopped at a limit below ${brief(threshold)}, and are left out though their losses may be larger, so the claim rate is too low. Fit each limit as a line`,
      flags.includes(1) &&
        limit === undefined &&
        'the claims do not share one limit, so the model has none: it is of the losses before limits, and overstates what is paid. Give it a policy.limit, or fit each limit as a line',
      kept.length < FEW_CLAIMS && `with only ${kept.length} claims, the standard errors are a rough guide`,
    ].filter((warning) => warning !== false),
  }
}

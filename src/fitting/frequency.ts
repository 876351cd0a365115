/** From the times of one line's claims to its claim rate, with the trend and the mixing that are asked for. */
import type { LineRecord } from '../../models/codecs/fit-spec.js'
import { badInput } from '../../models/failure.js'
import { checkCounts, FEWEST_YEARS, residualsOf } from '../../sensitivity/fitting/count-checks.js'
import { fitCounts, type Year } from '../../sensitivity/fitting/counts.js'
import { tidy } from '../../sensitivity/fitting/likelihood.js'
import type { Period } from '../../sensitivity/fitting/period.js'
import type { FitOptions, Spelling } from './options.js'
import type { ClaimSample } from './sample.js'

/** The period cut into years, with no claims in them yet. */
export interface Calendar {
  readonly period: Period
  readonly years: readonly Omit<Year, 'count'>[]
}

export interface Frequency extends Pick<LineRecord, 'claimRateError' | 'trend' | 'mixing'> {
  readonly claimRate: number
  /** For the test of whether lines move together. */
  readonly residuals: readonly number[]
  readonly warnings: readonly string[]
}

/** A part of a year shorter than this is rounding. */
export const SLIVER = 1e-6
/** From fewer years, maximum likelihood understates the variance of the counts by a tenth or more. */
const FEW_YEARS = 10

/** Years from the start of the period. */
export function calendarOf(period: Period): Calendar {
  const years = Array.from({ length: Math.max(1, Math.ceil(period.years - SLIVER)) }, (_, k) => ({
    from: k - period.years,
    to: Math.min(0, k + 1 - period.years),
    exposure: 1,
  }))
  return { period, years }
}

function counted({ period, years }: Calendar, times: Float64Array): Year[] {
  const counts = years.map(() => 0)
  const secondYear = period.start + period.years + years[0].to
  for (const time of times)
    counts[Math.min(years.length - 1, Math.max(0, Math.floor(time - secondYear) + 1))]++
  return years.map((year, k) => ({ ...year, count: counts[k] }))
}

/** `length` is that of the period in years, which an option may have set apart from the calendar's. */
export function frequencyOf(
  { sorted: { length: count }, times }: ClaimSample,
  calendar: Calendar | undefined,
  length: number,
  options: FitOptions,
  spell: Spelling,
): Frequency {
  const { trend, mixing } = options
  const isPlain = !trend && !mixing && options.exposure === undefined
  if (!calendar || times.length === 0) {
    if (!isPlain) throw badInput('no claim has a date, so there are no yearly counts')
    return {
      claimRate: tidy(count / length),
      claimRateError: tidy(Math.sqrt(count) / length),
      residuals: [],
      warnings: [],
    }
  }
  const years = counted(calendar, times)
  if ((trend === true || mixing === true) && years.length < FEWEST_YEARS)
    throw badInput(
      `${spell(trend ? 'trend' : 'mixing')} needs the counts of ${FEWEST_YEARS} years, and the period has ${years.length}`,
    )
  const fit = fitCounts(years, options)
  const { dispersion, warnings } = checkCounts(years, options, spell)
  // Claims with no date are taken to be spread as the others are.
  const rate = isPlain ? count / length : (fit.rate * (count / times.length) * calendar.period.years) / length
  const [[ofLevel, between], [, ofForce]] = fit.covariance
  const ofRate = ofLevel - 1 / times.length + 1 / count
  return {
    claimRate: tidy(rate),
    claimRateError: tidy(rate * Math.sqrt(dispersion * ofRate)),
    ...(trend && {
      trend: {
        claimRate: tidy(Math.expm1(fit.force)),
        standardError: tidy(Math.exp(fit.force) * Math.sqrt(dispersion * ofForce)),
        correlation: tidy(between / Math.sqrt(ofRate * ofForce)),
      },
    }),
    ...(mixing && { mixing: { cv: tidy(Math.sqrt(fit.variance)), varianceError: tidy(fit.varianceError) } }),
    residuals: residualsOf(years, fit),
    warnings: [
      ...warnings,
      ...(mixing && years.length < FEW_YEARS
        ? [`from only ${years.length} years, mixing.cv is rough, and tends to be too low`]
        : []),
    ],
  }
}

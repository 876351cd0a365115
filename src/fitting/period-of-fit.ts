/** The period that a fit covers: as the dates show it, or as the options state it. */
import { badInput } from '../../models/failure.js'
import { brief, quote } from '../../models/wording.js'
import { type Period, periodOf, YEARS_IN } from '../../sensitivity/fitting/period.js'
import { parseDate } from '../claims/parse-date.js'
import type { ClaimDates } from '../claims/types.js'
import type { FitOptions, Spelling } from './options.js'

const DAY = YEARS_IN.day
/** Months differ in length, so their starts are up to this far from twelfths of a year. */
const MONTH_SLACK = 2.5 * DAY
/** Years that are given may differ from the dates by this share without a word. */
const YEARS_SLACK = 0.1
/** A bound starts with its year, since no other date shows the order of its day and month. */
const YEAR_FIRST = /^\d{4}(?!\d)/

export interface Coverage {
  /** Absent where neither the dates nor the options give one. */
  readonly period: Period | undefined
  readonly years: number
  /** Whether the claim at this place in the file is in the period. */
  readonly holds: (claim: number) => boolean
  readonly notes: readonly string[]
  readonly warnings: readonly string[]
}

interface Bound {
  /** On the scale of the claims' times, between two days. */
  readonly cut: number
  /** In twelfths where it is the turn of a month, so that whole years are whole. */
  readonly time: number
}

function boundOf(option: 'from' | 'to', given: string, spell: Spelling): Bound {
  const date = YEAR_FIRST.test(given) ? parseDate(given, 'ymd') : undefined
  if (!date || (date.resolution === 'year' && !/^\d+$/.test(given)))
    throw badInput(`${spell(option)} takes a date such as 2021-04-01, 2021-04 or 2021; found ${quote(given)}`)
  const rough = date.time + (option === 'to' ? YEARS_IN[date.resolution] : 0)
  const month = Math.round(12 * rough)
  const turn = parseDate(`${Math.floor(month / 12)}-${(month % 12) + 1}-1`, 'ymd')?.time ?? rough
  return date.resolution !== 'day' || Math.abs(turn - rough) < DAY / 2
    ? { cut: turn - DAY / 2, time: month / 12 }
    : { cut: rough - DAY / 2, time: rough }
}

function boundsOf(options: FitOptions, spell: Spelling): readonly (Bound | undefined)[] {
  const [from, to] = (['from', 'to'] as const).map((option) =>
    options[option] === undefined ? undefined : boundOf(option, String(options[option]), spell),
  )
  const { years } = options
  if (from && to && from.time >= to.time) throw badInput(`${spell('from')} is after ${spell('to')}`)
  if (years === undefined) return [from, to]
  if (from && to)
    throw badInput(`give two of ${['from', 'to', 'years'].map(spell).join(', ')}, not all three`)
  const moved = ({ cut, time }: Bound, by: number): Bound => ({ cut: cut + by, time: time + by })
  return [from ?? (to && moved(to, -years)), to ?? (from && moved(from, years))]
}

function fromDates(dates: ClaimDates | undefined, { years }: FitOptions, spell: Spelling): Coverage {
  const period = dates && periodOf(dates.times, dates.resolution)
  const isGiven = years !== undefined
  return {
    period,
    years: years ?? period?.years ?? 1,
    holds: () => true,
    notes:
      period && !isGiven
        ? [`The period is ${period.description}; ${spell('years')} sets another length.`]
        : [],
    warnings: [
      !period &&
        !isGiven &&
        `the claims have no dates, so the whole file counts as one year. Give ${spell('years')} for the true claim rate and premium`,
      period !== undefined &&
        isGiven &&
        Math.abs(years / period.years - 1) > YEARS_SLACK &&
        `${spell('years')} is ${years}, but the dates cover ${brief(period.years)} years`,
    ].filter((warning) => warning !== false),
  }
}

function stated(start: number, end: number): Omit<Coverage, 'holds' | 'warnings'> {
  const years = Number((end - start).toPrecision(10))
  const description = `the ${brief(years)} year${years === 1 ? '' : 's'} stated`
  return { period: { start, years, description }, years, notes: [] }
}

export function coverageOf(dates: ClaimDates | undefined, options: FitOptions, spell: Spelling): Coverage {
  const [from, to] = boundsOf(options, spell)
  if (!from && !to) return fromDates(dates, options, spell)
  if (!dates) {
    if (!from || !to)
      throw badInput(`the claims have no dates, so the period needs both ${spell('from')} and ${spell('to')}`)
    const warnings = ['the claims have no dates, so all are taken to be in the stated period']
    return { ...stated(from.time, to.time), holds: () => true, warnings }
  }

  const { times, resolution } = dates
  const known = times.filter(Number.isFinite)
  const splits = ({ cut }: Bound): boolean =>
    known.some((time) => time + MONTH_SLACK < cut && cut < time + YEARS_IN[resolution] - MONTH_SLACK - DAY)
  if ([from, to].some((bound) => bound && splits(bound)))
    throw badInput(
      `the claims are dated by the ${resolution === 'half' ? 'half-year' : resolution}, so the period cannot start or end within one`,
    )
  const isOutside = (time: number): boolean => time < (from?.cut ?? -Infinity) || time > (to?.cut ?? Infinity)
  const inside = known.filter((time) => !isOutside(time))
  if (inside.length === 0) throw badInput('no claim is dated within the stated period')
  const seen = periodOf(inside, resolution)
  const span = stated(from?.time ?? seen.start, to?.time ?? seen.start + seen.years)
  const [outside, undated] = [known.length - inside.length, times.length - known.length]
  return {
    ...span,
    holds: (claim) => !isOutside(times[claim]),
    notes: [
      `The period is ${brief(span.years)} years long, and leaves out ${outside} of the ${times.length} claims.`,
    ],
    warnings: [
      outside > 0 &&
        undated > 0 &&
        `${undated} claims have no date, and are all counted in the period, which may overstate the rate`,
      seen.years < (1 - YEARS_SLACK) * span.years &&
        `the stated period is ${brief(span.years)} years, but the dates in it cover ${brief(seen.years)}. The rest counts as time without claims`,
    ].filter((warning) => warning !== false),
  }
}

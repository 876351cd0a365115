/** The period cut into the years of a file of exposures. */
import { quote } from '../../models/wording.js'
import type { Period } from '../../sensitivity/fitting/period.js'
import { blamingFile } from '../claims/load-bytes.js'
import { loadTable } from '../claims/load-table.js'
import { ClaimsRead, refusal } from '../claims/reading.js'
import { exposuresIn } from './exposure-file.js'
import { type Calendar, calendarOf, SLIVER } from './frequency.js'
import type { Spelling } from './options.js'

interface ExposedCalendar extends Calendar {
  readonly notes: readonly string[]
  readonly warnings: readonly string[]
}

function calendarYears({ start, years }: Period): Calendar['years'] {
  const [first, end] = [Math.floor(start + SLIVER), start + years]
  return Array.from({ length: Math.ceil(end - SLIVER) - first }, (_, k) => ({
    from: Math.max(start, first + k) - end,
    to: Math.min(end, first + k + 1) - end,
    exposure: 1,
  }))
}

async function calendarFrom(
  path: string,
  period: Period,
  isByYear: boolean,
  spell: Spelling,
): Promise<ExposedCalendar> {
  const reading = new ClaimsRead({ optionName: spell })
  const { byYear, header, isFinancial } = exposuresIn(await loadTable(path, reading), reading)
  const [first, bounds] = [Math.floor(period.start + SLIVER), `${spell('from')} and ${spell('to')}`]
  if (isFinancial && !isByYear && (period.start - first < SLIVER || !Number.isInteger(period.years)))
    throw refusal(`it has financial years, so the period must be whole ones. ${bounds} set it.`)
  const years = isFinancial || isByYear ? calendarOf(period).years : calendarYears(period)
  const last = first + years.length - 1
  const exposureOf = (year: number): number => {
    const exposure = byYear.get(year) ?? 0
    if (exposure > 0) return exposure
    throw refusal(
      `it has no exposure above 0 for ${year}, which is in the period. ${bounds} set another period.`,
    )
  }
  const exposures = years.map((_, k) => exposureOf(first + k))
  const unused = [...byYear.keys()].filter((year) => year < first || year > last)
  return {
    period,
    years: years.map((year, k) => ({ ...year, exposure: exposures[k] / exposureOf(last) })),
    notes: [
      `The claim rate is that at the exposure of ${last}, which is ${exposureOf(last)}${header === '' ? '' : ` in ${quote(header)}`}.`,
    ],
    warnings: [
      ...reading.record().warnings.map((warning) => `${path}: ${warning}`),
      unused.length > 0 &&
        `the exposure of ${unused.join(', ')} is outside the period, and is not used. Years without claims count only within ${bounds}`,
      period.years < years.length - SLIVER &&
        "the period holds part of a calendar year, whose exposure is taken to be a whole year's, and is scaled to that part",
    ].filter((warning) => warning !== false),
  }
}

/** Claims that are dated only by the year cannot be cut into any other years. */
export const exposedCalendar = (
  path: string,
  period: Period,
  isByYear: boolean,
  spell: Spelling,
): Promise<ExposedCalendar> => calendarFrom(path, period, isByYear, spell).catch(blamingFile(path))

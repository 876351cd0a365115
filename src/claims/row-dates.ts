/** The date of each row, from one column or from several. */
import { type DateColumns, partNumber } from './choose-date.js'
import { described, listed } from './columns.js'
import { readDates } from './date-column.js'
import { DATE_RANK, dateRank, namesPlainYear } from './headers.js'
import type { Listing } from './listing.js'
import { isNumberedQuarter, parseDate } from './parse-date.js'
import { isPlaceholder } from './placeholders.js'
import type { ClaimsRead } from './reading.js'
import { remembering } from './remembering.js'
import type { Cell, ClaimDates } from './types.js'

/** A column of years that matches fewer of the dates than this counts other years, such as financial ones. */
const AGREEMENT = 0.9

const yearsIn = (cells: readonly Cell[]): number[] =>
  cells.map(
    remembering((cell: Cell) =>
      isPlaceholder(cell) ? NaN : Math.floor(parseDate(cell, 'ymd')?.time ?? NaN),
    ),
  )

/** Year, month and day, or year and quarter, written as one date; `''` where a part is missing. */
function joinedCells({ main, parts }: DateColumns, listing: Listing): readonly Cell[] {
  const cells = listing.cellsOf(main)
  const division = parts.month ?? parts.quarter ?? parts.half
  if (!division)
    return cells.every(isNumberedQuarter) ? cells.map((cell) => String(cell).replace(/\d$/, 'Q$&')) : cells
  const mark = parts.month ? '-' : parts.quarter ? 'Q' : 'H'
  const columns = (parts.day ? [division, parts.day] : [division]).map(listing.cellsOf)
  const written = remembering((cell: Cell) =>
    isPlaceholder(cell) || partNumber(cell) === 0 ? '' : String(partNumber(cell) || cell),
  )
  return yearsIn(cells).map((year, i) => {
    const rest = columns.map((column) => written(column[i]))
    if (Number.isNaN(year)) return cells[i]
    return rest.includes('') ? '' : `${year}${mark}${rest.join('-')}`
  })
}

/**
 * Dates each undated row by its year, no earlier than the first date. It declines where such a year lies
 * beyond the dates, since they then do not show the period.
 */
function filledFromYears(times: Float64Array, years: readonly number[]): Float64Array | undefined {
  const dated = times.filter(Number.isFinite)
  const first = dated.reduce((a, b) => Math.min(a, b), Infinity)
  const last = dated.reduce((a, b) => Math.max(a, b), -Infinity)
  if (years.some((year, i) => Number.isNaN(times[i]) && (year < Math.floor(first) || year > last)))
    return undefined
  return times.map((time, i) => (Number.isNaN(time) ? Math.max(first, years[i]) : time))
}

function agree(times: Float64Array, years: readonly number[]): boolean {
  const both = times.filter((time, i) => Number.isFinite(time + years[i])).length
  return times.filter((time, i) => Math.floor(time) === years[i]).length >= AGREEMENT * both
}

export function readRowDates(
  columns: DateColumns,
  listing: Listing,
  reading: ClaimsRead,
): ClaimDates | undefined {
  const { main, parts, year } = columns
  const { lines } = listing
  const dates = readDates({ cells: joinedCells(columns, listing), lines }, main.name, reading)
  const undated = lines.filter((_, i) => !dates || Number.isNaN(dates.times[i]))
  const years = year && undated.length > 0 ? yearsIn(listing.cellsOf(year)) : undefined
  const isHelped = year && years && (!dates || agree(dates.times, years))
  const times = isHelped && dates ? filledFromYears(dates.times, years) : dates?.times
  if (isHelped && !times) {
    reading.note(`Dates: ${described(year)}, as there is no finer date on ${reading.list(undated)}.`)
    return readDates({ cells: listing.cellsOf(year), lines }, year.name, reading)
  }
  if (!dates || !times?.some(Number.isFinite)) {
    reading.warn(`Dates are not used: ${listed([main])} holds only blanks and placeholders.`)
    return undefined
  }
  const divisions = Object.values(parts)
  reading.note(`Dates: ${described(main)}${divisions.length > 0 ? `, with ${listed(divisions)}` : ''}.`)
  if (isHelped)
    reading.note(`${listed([year])} gives the year on ${reading.list(undated)}, for want of a date.`)
  if (reading.options.date === undefined && dateRank(main.header) === DATE_RANK.nearLoss)
    reading.note(`${listed([main])} stands in for the date of the loss.`)
  if (
    reading.options.date === undefined &&
    dates.resolution === 'year' &&
    main.kind === 'number' &&
    !namesPlainYear(main.header)
  )
    reading.warn(
      `Check that ${listed([main])} dates the losses: it sets the period. ${reading.option('date')} chooses another column.`,
    )
  return { ...dates, times }
}

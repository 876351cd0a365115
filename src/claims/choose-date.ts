/** Which columns date the claims. */
import { holdsDates, listed, most, statedColumn } from './columns.js'
import { DATE_RANK, dateRank, namesDay, namesHalf, namesMonth, namesQuarter } from './headers.js'
import type { Column } from './layout.js'
import { monthNumber } from './parse-date.js'
import { type ClaimsRead, refusal } from './reading.js'
import { isYear } from './sample.js'
import type { Cell } from './types.js'

export type DatePart = 'month' | 'day' | 'quarter' | 'half'

export interface DateColumns {
  readonly main: Column
  /** Where `main` holds years: the columns that divide them. */
  readonly parts: Partial<Record<DatePart, Column>>
  /** The years, for claims that have no finer date. */
  readonly year: Column | undefined
}

const PARTS: Readonly<Record<DatePart, { isNamed: (header: string) => boolean; last: number }>> = {
  month: { isNamed: namesMonth, last: 12 },
  day: { isNamed: namesDay, last: 31 },
  quarter: { isNamed: namesQuarter, last: 4 },
  half: { isNamed: namesHalf, last: 2 },
}

/** The number in `3`, `Q3` or `March`; NaN if there is none. */
export function partNumber(cell: Cell): number {
  const digits = /^\p{L}{0,3} ?(\d\d?)(?:\.0+)?$/u.exec(String(cell))?.[1]
  return digits === undefined ? monthNumber(String(cell)) : +digits
}

const holdsYears = (column: Column): boolean =>
  column.kind === 'number' && most(column, (cell) => isYear(cell) || String(cell).length <= 2)

const isOfLoss = ({ header }: Column): boolean => dateRank(header) >= DATE_RANK.unspecified

function partsOf(year: Column, columns: readonly Column[]): DateColumns['parts'] {
  const find = (part: DatePart): Column | undefined => {
    const { isNamed, last } = PARTS[part]
    const found = columns.filter(
      (column) =>
        column !== year &&
        column.isDense &&
        isNamed(column.header) &&
        !/week|woche|semaine|semana/i.test(column.header) &&
        (isOfLoss(year) ? isOfLoss(column) : dateRank(column.header) === dateRank(year.header)) &&
        most(column, (cell) => partNumber(cell) >= 1 && partNumber(cell) <= last),
    )
    return found.length === 1 ? found[0] : undefined
  }
  const [month, day, quarter, half] = [find('month'), find('day'), find('quarter'), find('half')]
  if (month) return day ? { month, day } : { month }
  return quarter ? { quarter } : half ? { half } : {}
}

export function chooseDates(
  columns: readonly Column[],
  amount: Column,
  reading: ClaimsRead,
): DateColumns | undefined {
  const main = chooseDate(columns, amount, reading)
  if (main === undefined) return undefined
  const others = columns.filter((column) => column !== amount)
  if (!holdsYears(main))
    return {
      main,
      parts: {},
      year: others.find((column) => column.role === 'year' && holdsYears(column) && isOfLoss(column)),
    }
  const parts = partsOf(main, others)
  return { main, parts, year: Object.keys(parts).length > 0 ? main : undefined }
}

/** A full date beats a year, and then the date of the loss beats that of its report or payment. */
function bestDates(columns: readonly Column[]): readonly Column[] {
  const score = (column: Column): number => {
    const isFull = !holdsYears(column)
    const rank = dateRank(column.header)
    return (column.isDense ? 100 : 0) + (isOfLoss(column) ? 10 : 0) + (isFull ? 5 : 0) + rank
  }
  const top = Math.max(...columns.map(score))
  return columns.filter((column) => score(column) === top)
}

function chooseDate(columns: readonly Column[], amount: Column, reading: ClaimsRead): Column | undefined {
  const { date, dates } = reading.options
  const option = reading.option('date')
  if (dates === false) return undefined
  if (date !== undefined) {
    const column = statedColumn(columns, date, option)
    if (column === amount) throw refusal(`${option} names ${listed([amount])}, which holds the amounts.`)
    return column
  }
  const others = columns.filter((column) => column !== amount)
  const best = bestDates(
    others.filter((column) => holdsDates(column) && dateRank(column.header) > DATE_RANK.unrelated),
  )
  if (best.length > 1)
    throw refusal(`several columns could date the claims: ${listed(best)}. Choose one with ${option}.`)
  const passedOver = others.filter(
    (column) =>
      holdsDates(column) || column.role === 'date' || column.role === 'year' || namesQuarter(column.header),
  )
  if (best.length === 0 && passedOver.length > 0)
    reading.warn(
      `Dates are not used: ${listed(passedOver)} did not read as dates of claims. ${option} names the column.`,
    )
  return best[0]
}

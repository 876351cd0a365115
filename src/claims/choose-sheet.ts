/** Which sheets of a workbook hold the claims. */
import { quote, unknownName } from '../../models/wording.js'
import { amountCandidates } from './choose-amount.js'
import { columnsNamed } from './columns.js'
import { type Column, findLayout } from './layout.js'
import { type ClaimsRead, refusal } from './reading.js'
import type { Sheet } from './types.js'
import { isClaimsSheet, isSideSheet } from './vocabulary.js'

function rowCount(sheet: Sheet): number {
  const rows = sheet.rows()[Symbol.iterator]()
  let count = 0
  while (!rows.next().done) count++
  return count
}

function statedSheet(sheets: readonly Sheet[], wanted: string, reading: ClaimsRead): Sheet {
  const found =
    sheets.find(({ sheet }) => sheet.trim().toLowerCase() === wanted.trim().toLowerCase()) ??
    sheets.find((_, index) => String(index + 1) === wanted.trim())
  if (found) return found
  const names = sheets.map(({ sheet }) => sheet)
  throw refusal(`${reading.option('sheet')}: ${unknownName('sheet', wanted, names)}`)
}

function findSheet(sheets: readonly Sheet[], reading: ClaimsRead): Sheet {
  if (sheets.length === 1) return sheets[0]
  const { amount } = reading.options
  const option = reading.option('sheet')
  const named = (some: readonly Sheet[]): string => some.map(({ sheet }) => quote(sheet)).join(', ')
  const amountsIn = (sheet: Sheet): readonly Column[] => {
    const { columns } = findLayout(sheet)
    return (amount === undefined ? amountCandidates(columns) : columnsNamed(columns, amount)).filter(
      ({ kind }) => kind !== 'empty',
    )
  }
  const withAmounts = sheets.filter((sheet) => amountsIn(sheet).length > 0)
  if (withAmounts.length === 1 && !isSideSheet(withAmounts[0].sheet)) return withAmounts[0]
  if (withAmounts.length === 0) {
    const sought = amount === undefined ? 'of claim amounts' : quote(amount)
    throw refusal(`none of the sheets ${named(sheets)} has a column ${sought}. Choose one with ${option}.`)
  }
  const main = withAmounts.filter(({ sheet }) => withAmounts.length === 1 || !isSideSheet(sheet))
  const best = main.length === 1 ? main : main.filter(({ sheet }) => isClaimsSheet(sheet))
  // A name does not show that a sheet is the whole listing: "Large claims" may be an extract of "2021-2024".
  const isRival = (sheet: Sheet): boolean =>
    sheet !== best[0] &&
    amountsIn(sheet).some(
      ({ role, name }) =>
        role === 'amount' || role === 'claim' || amountsIn(best[0]).some((own) => own.name === name),
    ) &&
    (!isSideSheet(sheet.sheet) || rowCount(sheet) > rowCount(best[0]))
  if (best.length !== 1 || withAmounts.some(isRival))
    throw refusal(
      `several sheets could hold the claims: ${named(withAmounts)}. Choose one with ${option}, or several with commas between.`,
    )
  const rest = sheets.filter((sheet) => sheet !== best[0])
  reading.warn(`Read sheet ${named(best)}, and not ${named(rest)}. ${option} chooses another.`)
  return best[0]
}

/** The sheet of an .xlsx workbook that holds the claims. */
export function chooseSheet(sheets: readonly Sheet[], reading: ClaimsRead): Sheet {
  const visible = sheets.filter(({ isHidden }) => !isHidden)
  const wanted = reading.options.sheet
  const table = wanted === undefined ? findSheet(visible, reading) : statedSheet(sheets, wanted, reading)
  reading.unit = 'row'
  reading.note(`Sheet: ${quote(table.sheet)}.`)
  return table
}

/** The sheets that the option lists with commas between, unless one sheet has that very name. */
export function chooseSheets(sheets: readonly Sheet[], reading: ClaimsRead): Sheet[] {
  const wanted = reading.options.sheet ?? ''
  const isOne = sheets.some(({ sheet }) => sheet.trim().toLowerCase() === wanted.trim().toLowerCase())
  if (isOne || !wanted.includes(',')) return [chooseSheet(sheets, reading)]
  const chosen = wanted.split(',').map((name) => statedSheet(sheets, name, reading))
  const twice = chosen.find((sheet, i) => chosen.indexOf(sheet) < i)
  if (twice) throw refusal(`${reading.option('sheet')} names ${quote(twice.sheet)} twice.`)
  reading.unit = 'row'
  reading.note(`Sheets: ${chosen.map(({ sheet }) => quote(sheet)).join(', ')}.`)
  return chosen
}

import { quote, unknownName } from '../../models/wording.js'
import { amountCandidates, columnsNamed } from './choose-columns.js'
import { findLayout } from './layout.js'
import { type ClaimsRead, refusal } from './reading.js'
import type { Sheet } from './types.js'
import { isClaimsSheet, isSideSheet } from './vocabulary.js'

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
  const listed = (some: readonly Sheet[]): string => some.map(({ sheet }) => quote(sheet)).join(', ')
  const withAmounts = sheets.filter((sheet) => {
    const { columns } = findLayout(sheet)
    return (amount === undefined ? amountCandidates(columns) : columnsNamed(columns, amount)).some(
      ({ kind }) => kind !== 'empty',
    )
  })
  if (withAmounts.length === 1 && !isSideSheet(withAmounts[0].sheet)) return withAmounts[0]
  if (withAmounts.length === 0) {
    const sought = amount === undefined ? 'of claim amounts' : quote(amount)
    throw refusal(`none of the sheets ${listed(sheets)} has a column ${sought}. Choose one with ${option}.`)
  }
  const main = withAmounts.filter(({ sheet }) => withAmounts.length === 1 || !isSideSheet(sheet))
  const best = main.length === 1 ? main : main.filter(({ sheet }) => isClaimsSheet(sheet))
  if (best.length !== 1)
    throw refusal(`several sheets could hold the claims: ${listed(withAmounts)}. Choose one with ${option}.`)
  const rest = sheets.filter((sheet) => sheet !== best[0])
  reading.warn(`Read sheet ${listed(best)}, and not ${listed(rest)}. ${option} chooses another.`)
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

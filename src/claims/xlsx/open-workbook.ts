import { posix } from 'node:path'
import type { Row, Sheet } from '../types.js'
import { notAWorkbook, openArchive } from './archive.js'
import { filledDown, mergesOf } from './merged-cells.js'
import { type Shared, sheetRows } from './sheet-rows.js'
import { stylesOf } from './styles.js'
import { attribute, elements, stringItem, withoutCdata } from './xml.js'

/** The day number of 1 January 1970 in each of Excel's date systems. */
const EPOCHS = { from1900: 25_569, from1904: 24_107 }
/** Libraries that write formulas without calculating them leave this request to the next program. */
const AWAITS_CALCULATION = /\s(?:fullCalcOnLoad=["'](?:1|true)|calc(?:OnSave|Completed)=["'](?:0|false))/

interface Link {
  readonly id: string
  readonly type: string
  readonly path: string
}

/** The parts that a part refers to; for `''`, those of the package. */
function linksOf(path: string, text: (path: string) => string): Link[] {
  const { dir, base } = posix.parse(path)
  return Array.from(elements(text(posix.join(dir, '_rels', `${base}.rels`)), 'Relationship'), (link) => ({
    id: attribute(link, 'Id'),
    type: posix.basename(attribute(link, 'Type')),
    path: posix.resolve('/', dir, attribute(link, 'Target')).slice(1),
  }))
}

function rowsOf(xml: Buffer, shared: Shared): () => Iterable<Row> {
  const merges = mergesOf(xml)
  return () => (merges.length === 0 ? sheetRows(xml, shared) : filledDown(sheetRows(xml, shared), merges))
}

/** The worksheets of an .xlsx file, each unpacked when its rows are first asked for. */
export function openWorkbook(bytes: Buffer): Sheet[] {
  const archive = openArchive(bytes)
  const unpack = (path: string): Buffer => withoutCdata(archive(path))
  const text = (path: string | undefined): string => (path === undefined ? '' : unpack(path).toString())
  const path = linksOf('', text).find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml'
  const workbook = text(path)
  const links = linksOf(path, text)
  const part = (type: string): string => text(links.find((link) => link.type === type)?.path)
  const shared: Shared = {
    strings: Array.from(elements(part('sharedStrings'), 'si'), ({ content }) => stringItem(content)),
    styles: stylesOf(part('styles')),
    awaitsCalculation: AWAITS_CALCULATION.test(workbook),
    epoch: /\sdate1904=["'](?:1|true)/.test(workbook) ? EPOCHS.from1904 : EPOCHS.from1900,
  }
  const sheets = [...elements(workbook, 'sheet')].flatMap((element): Sheet[] => {
    const link = links.find(({ id }) => id === attribute(element, 'id'))
    if (link?.type !== 'worksheet') return []
    let rows: Sheet['rows'] | undefined
    return [
      {
        sheet: attribute(element, 'name'),
        isHidden: /hidden/i.test(attribute(element, 'state')),
        dayOffset: EPOCHS.from1900 - shared.epoch,
        rows: () => (rows ??= rowsOf(unpack(link.path), shared))(),
      },
    ]
  })
  if (sheets.length === 0) throw notAWorkbook()
  return sheets
}

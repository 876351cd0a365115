import { posix } from 'node:path'
import type { Sheet } from '../types.js'
import { notAWorkbook, openArchive } from './archive.js'
import { type Shared, sheetRows } from './sheet-rows.js'
import { attribute, contentOf, elements, stringItem } from './xml.js'

/** The built-in number formats that show a day, East Asian ones included. */
const DATE_FORMATS = new Set([14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58])
const EPOCHS = { from1900: 25_569, from1904: 24_107 }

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

/** A date is a number whose style shows a day or a year. */
function dateStyles(styles: string): boolean[] {
  const codes = new Map<number, string>()
  for (const format of elements(contentOf(styles, 'numFmts'), 'numFmt'))
    codes.set(+attribute(format, 'numFmtId'), attribute(format, 'formatCode'))
  return Array.from(elements(contentOf(styles, 'cellXfs'), 'xf'), (style) => {
    const id = +attribute(style, 'numFmtId')
    const code = codes.get(id)?.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '')
    return code === undefined ? DATE_FORMATS.has(id) : /[dy]|mmm/i.test(code) && !/#|general/i.test(code)
  })
}

/** The worksheets of an .xlsx file, each unpacked when its rows are first asked for. */
export function openWorkbook(bytes: Buffer): Sheet[] {
  const unpack = openArchive(bytes)
  const text = (path: string | undefined): string => (path === undefined ? '' : unpack(path).toString())
  const path = linksOf('', text).find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml'
  const workbook = text(path)
  const links = linksOf(path, text)
  const part = (type: string): string => text(links.find((link) => link.type === type)?.path)
  const shared: Shared = {
    strings: Array.from(elements(part('sharedStrings'), 'si'), ({ content }) => stringItem(content)),
    isDateStyle: dateStyles(part('styles')),
    epoch: /\sdate1904=["'](?:1|true)/.test(workbook) ? EPOCHS.from1904 : EPOCHS.from1900,
  }
  const sheets = [...elements(workbook, 'sheet')].flatMap((element): Sheet[] => {
    const link = links.find(({ id }) => id === attribute(element, 'id'))
    if (link?.type !== 'worksheet') return []
    let xml: Buffer | undefined
    return [
      {
        sheet: attribute(element, 'name'),
        isHidden: /hidden/i.test(attribute(element, 'state')),
        rows: () => sheetRows((xml ??= unpack(link.path)), shared),
      },
    ]
  })
  if (sheets.length === 0) throw notAWorkbook()
  return sheets
}

import { posix } from 'node:path'
import { unzipSync } from 'fflate'
import type { Sheet } from '../types.js'
import { refusal } from '../reading.js'
import { type Shared, sheetRows } from './sheet-rows.js'
import { attribute, contentOf, elements, stringItem } from './xml.js'

/** The built-in number formats that show a day, East Asian ones included. */
const DATE_FORMATS = new Set([14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58])
const EPOCHS = { from1900: 25_569, from1904: 24_107 }

const MAX_UNPACKED_BYTES = 500e6

const notAWorkbook = (): Error =>
  refusal('it is a zip archive, but not a readable .xlsx workbook. Save the claims as .xlsx or CSV.')

/** Opens a zip archive, and gives a function that unpacks one part; a missing part has no bytes. */
function openArchive(bytes: Buffer): (path: string) => Buffer {
  const unpack = (wanted: (name: string, size: number) => boolean): Uint8Array | undefined => {
    try {
      return Object.values(unzipSync(bytes, { filter: (part) => wanted(part.name, part.originalSize) }))[0]
    } catch {
      throw notAWorkbook()
    }
  }
  let total = 0
  unpack((_, size) => {
    total += size
    return false
  })
  if (total > MAX_UNPACKED_BYTES)
    throw refusal(
      `it unpacks to more than the limit of ${MAX_UNPACKED_BYTES / 1e6} MB. Save the claims as CSV.`,
    )
  return (path) => {
    const part = unpack((name) => name.replaceAll('\\', '/').toLowerCase() === path.toLowerCase())
    return part ? Buffer.from(part.buffer, part.byteOffset, part.length) : Buffer.alloc(0)
  }
}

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

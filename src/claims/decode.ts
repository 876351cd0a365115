import { isUtf8 } from 'node:buffer'
import { TextDecoder } from 'node:util'
import { quote } from '../../models/wording.js'
import { type ClaimsRead, refusal } from './reading.js'

const PROBE = 4096

const BYTE_ORDER_MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const

const OTHER_FORMATS = [
  ['d0cf11e0', 'an old .xls workbook, or one with a password. Save it as plain .xlsx or CSV'],
  ['1f8b', 'compressed with gzip. Unpack it first'],
  ['25504446', 'a PDF document. Export the claims as CSV or .xlsx'],
  ['fffe0000', 'UTF-32 text. Save it as UTF-8'],
  ['0000feff', 'UTF-32 text. Save it as UTF-8'],
] as const

const startsWith = (bytes: Buffer, hex: string): boolean => bytes.toString('hex', 0, hex.length / 2) === hex

function guessEncoding(bytes: Buffer): string {
  // Digits and separators in UTF-16 leave every other byte zero.
  const probe = bytes.subarray(0, PROBE)
  const zerosAt = (parity: number): number => probe.filter((byte, i) => byte === 0 && i % 2 === parity).length
  if (zerosAt(1) > probe.length / 4) return 'utf-16le'
  if (zerosAt(0) > probe.length / 4) return 'utf-16be'
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252'
}

function decoderFor(encoding: string, fatal: boolean, reading: ClaimsRead): TextDecoder {
  try {
    return new TextDecoder(encoding.replace(/^cp(?=125\d$)/i, 'windows-').replace(/^utf-?16/i, 'utf-16'), {
      fatal,
    })
  } catch {
    throw refusal(
      `unknown encoding ${quote(encoding)}. ${reading.option('encoding')} takes names such as ` +
        'utf-8, utf-16le, windows-1250, macintosh or shift_jis.',
    )
  }
}

function decodeAll(bytes: Buffer, decoder: TextDecoder, reading: ClaimsRead): string {
  try {
    // Outside streaming mode some Node releases read Windows-1252 as Latin-1, which loses the euro sign.
    const stream = decoder.encoding === 'windows-1252'
    return decoder.decode(bytes, { stream })
  } catch {
    throw refusal(
      `it is not valid ${decoder.encoding} text. Name its encoding with ${reading.option('encoding')}.`,
    )
  }
}

/** The text of a file. A byte-order mark outranks the option, which outranks a guess. */
export function decode(bytes: Buffer, reading: ClaimsRead): string {
  const format = OTHER_FORMATS.find(([signature]) => startsWith(bytes, signature))
  if (format) throw refusal(`it is ${format[1]}.`)
  const marked = BYTE_ORDER_MARKS.find(([mark]) => startsWith(bytes, mark))?.[1]
  const stated = marked ?? reading.options.encoding
  // Under a mark the encoding is certain, and a stray byte can only spoil its own cell.
  const decoder = decoderFor(stated ?? guessEncoding(bytes), marked === undefined, reading)
  const text = decodeAll(bytes, decoder, reading)
  const head = text.slice(0, PROBE)
  if ((head.match(/[^\P{Cc}\s]/gu)?.length ?? 0) > 2 + head.length / 50)
    throw refusal('it is neither text nor an .xlsx workbook.')
  if (/^\s*(<[?!a-z]|[[{]\s*["[{]|\[\s*[\d.]+\s*,)/i.test(head))
    throw refusal('it looks like HTML, XML or JSON. Export the claims as CSV or .xlsx.')
  const isGuess = stated === undefined && decoder.encoding === 'windows-1252'
  const remedy = isGuess ? ` (a guess; ${reading.option('encoding')} sets another)` : ''
  if (decoder.encoding !== 'utf-8') reading.note(`Encoding: ${decoder.encoding}${remedy}.`)
  // DOS programs end a file with Ctrl-Z.
  return text.endsWith('\x1a') ? text.slice(0, -1) : text
}

export const isZip = (bytes: Buffer): boolean => startsWith(bytes, '504b0304')

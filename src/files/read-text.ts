import { isUtf8 } from 'node:buffer'
import { failure, RuinwiseError } from '../../models/failure.js'
import { loadBytes } from '../claims/load-bytes.js'

const MOST_BYTES = 50e6

/** Editors on Windows save UTF-16, or a legacy code page. A model starts with ASCII, which gives the byte order away. */
function encodingOf(bytes: Buffer): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0) return 'utf-16le'
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0) return 'utf-16be'
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252'
}

/** The text of a model file, or of standard input for `-`. */
export async function readText(path: string): Promise<string> {
  const bytes = await loadBytes(path)
  if (bytes.length > MOST_BYTES) {
    throw new RuinwiseError(
      failure(
        'file',
        `it is over the limit of ${MOST_BYTES / 1e6} MB. Keep a large sample of claims in a CSV file.`,
      ),
    )
  }
  // Text pasted from a web page or a word processor often has no-break spaces for gaps.
  return new TextDecoder(encodingOf(bytes))
    .decode(bytes)
    .replace(/(?<=^|[:,-])[ \u00a0]+/gm, (gap) => ' '.repeat(gap.length))
    .replace(/\p{Cc}+$/u, '\n')
}

import { unzipSync } from 'fflate'
import { refusal } from '../reading.js'

export const MAX_UNPACKED_BYTES = 500e6

export const notAWorkbook = (): Error =>
  refusal('it is a zip archive, but not a readable .xlsx workbook. Save the claims as .xlsx or CSV.')

/** Opens a zip archive, and gives a function that unpacks one part; a missing part has no bytes. */
export function openArchive(bytes: Buffer): (path: string) => Buffer {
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

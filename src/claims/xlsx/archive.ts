/** The zip archive around a workbook. */
import { crc32 } from 'node:zlib'
import { unzipSync } from 'fflate'
import { refusal } from '../reading.js'

const MAX_UNPACKED_BYTES = 500e6
/** Each entry of a zip archive's directory starts with this, and has its checksum this far in. */
const ENTRY = { signature: 'PK\x01\x02', checksumAt: 16 }

export const notAWorkbook = (): Error =>
  refusal('it is a zip archive, but not a readable .xlsx workbook. Save the claims as .xlsx or CSV.')

const damaged = (name: string): Error =>
  refusal(`it is damaged: its part ${name} does not match its checksum. Get a fresh copy of the workbook.`)

interface Part {
  readonly name: string
  readonly size: number
  readonly checksum: number
}

/** fflate neither checks nor reports checksums, so they are read from the directory that ends the archive. */
function partsOf(bytes: Buffer): Part[] {
  const parts: Omit<Part, 'checksum'>[] = []
  try {
    unzipSync(bytes, {
      filter: ({ name, originalSize }) => {
        parts.push({ name, size: originalSize })
        return false
      },
    })
    let at = bytes.length
    return parts.reverse().map((part) => {
      at = bytes.lastIndexOf(ENTRY.signature, at - 1, 'latin1')
      return { ...part, checksum: bytes.readUInt32LE(at + ENTRY.checksumAt) }
    })
  } catch {
    throw notAWorkbook()
  }
}

function unpack(bytes: Buffer, { name, checksum }: Part): Buffer {
  let content: Uint8Array
  try {
    content = unzipSync(bytes, { filter: (part) => part.name === name })[name]
  } catch {
    throw damaged(name)
  }
  if (crc32(content) !== checksum) throw damaged(name)
  return Buffer.from(content.buffer, content.byteOffset, content.length)
}

/** Opens a zip archive, and gives a function that unpacks one part; a missing part has no bytes. */
export function openArchive(bytes: Buffer): (path: string) => Buffer {
  const parts = partsOf(bytes)
  if (parts.reduce((sum, { size }) => sum + size, 0) > MAX_UNPACKED_BYTES)
    throw refusal(
      `it unpacks to more than the limit of ${MAX_UNPACKED_BYTES / 1e6} MB. Save the claims as CSV.`,
    )
  return (path) => {
    const part = parts.find(({ name }) => name.replaceAll('\\', '/').toLowerCase() === path.toLowerCase())
    return part ? unpack(bytes, part) : Buffer.alloc(0)
  }
}

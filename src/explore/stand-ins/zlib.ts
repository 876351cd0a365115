/** `node:zlib`, for the page's worker. */
import { gzipSync } from 'fflate'

/** fflate gives its checksum only in the last eight bytes of a gzip file. */
export function crc32(bytes: Uint8Array): number {
  const { buffer, byteOffset, length } = gzipSync(bytes, { level: 0 })
  return new DataView(buffer, byteOffset).getUint32(length - 8, true)
}

/** `node:buffer` and the global `Buffer`, for the page's worker. */
export { Buffer } from 'buffer/index.js'

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes)
    return true
  } catch {
    return false
  }
}

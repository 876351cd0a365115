/** `node:fs/promises`, for the page's worker: the only files are those that the user has handed over. */
import { exception } from '../../../models/failure.js'
import { Buffer } from './buffer.js'

export const handedOver = new Map<string, Blob>()

interface Handle {
  readonly stat: () => Promise<{ readonly size: number; readonly isFile: () => boolean }>
  readonly readFile: () => Promise<Uint8Array>
  readonly close: () => Promise<void>
}

export async function open(path: string): Promise<Handle> {
  const file = handedOver.get(path)
  const unreadable = (): never => {
    throw exception('file', 'it cannot be read, or has changed since it was chosen. Choose it again.')
  }
  if (!file) return unreadable()
  return {
    stat: async () => ({ size: file.size, isFile: () => true }),
    readFile: async () => Buffer.from(await file.arrayBuffer().catch(unreadable)),
    close: async () => undefined,
  }
}

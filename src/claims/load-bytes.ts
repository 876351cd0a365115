import { open } from 'node:fs/promises'
import { blaming } from '../../models/failure.js'
import { refusal } from './reading.js'

export const MAX_BYTES = 200e6

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'there is no permission to read it',
  EBUSY: 'another program has locked it',
}

const tooLarge = (): Error =>
  refusal(`it is over the limit of ${MAX_BYTES / 1e6} MB. Keep only the amount and date columns.`)

/** A pipe has no size to ask for, so the limit applies as the bytes arrive. */
async function drain(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of stream) {
    size += chunk.length
    if (size > MAX_BYTES) throw tooLarge()
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
}

async function loadFile(path: string): Promise<Buffer> {
  const file = await open(path)
  try {
    const stats = await file.stat()
    if (stats.size > MAX_BYTES) throw tooLarge()
    return await (stats.isFile() ? file.readFile() : drain(file.createReadStream({ autoClose: false })))
  } finally {
    await file.close()
  }
}

/** The bytes of a file, or of standard input for `-`. */
export async function loadBytes(path: string): Promise<Buffer> {
  if (path === '-' && process.stdin.isTTY) throw refusal('nothing is piped in.')
  try {
    return await (path === '-' ? drain(process.stdin) : loadFile(path))
  } catch (error) {
    if (!(error instanceof Error && 'code' in error)) throw error
    throw refusal(`${CAUSES[String(error.code)] ?? error.message}.`)
  }
}

/** A handler that names the file in what was thrown. */
export const blamingFile = (path: string): ((thrown: unknown) => never) =>
  blaming(path === '-' ? 'standard input' : path)

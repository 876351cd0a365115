/** Reads back a file of results, keeping only where each record lies. */
import { createReadStream } from 'node:fs'
import { failure, RuinwiseError } from '../../models/failure.js'
import { FORMAT, type Format, type Stamp, type Status, STATUSES } from './record.js'

export interface Stored extends Pick<Stamp, 'status' | 'input'> {
  readonly offset: number
  readonly length: number
}

const LF = 10

export const cannotResume = (path: string, cause: string): RuinwiseError =>
  new RuinwiseError(
    failure(
      'file',
      `cannot resume ${path}: ${cause}. Write to another file, or replace this one with --restart`,
    ),
  )

/** Each with its ending, but for a last one that was cut short. */
async function* linesOf(path: string): AsyncGenerator<Buffer> {
  let rest = Buffer.alloc(0)
  for await (const block of createReadStream(path)) {
    rest = Buffer.concat([rest, block as Buffer])
    for (let end; (end = rest.indexOf(LF) + 1) > 0; rest = rest.subarray(end)) yield rest.subarray(0, end)
  }
  if (rest.length > 0) yield rest
}

function stampOf(line: string, format: Format): Stamp | undefined {
  try {
    const stamp = format.read(line)
    const isWhole =
      Number.isSafeInteger(stamp.row) &&
      Number(stamp.row) > 0 &&
      STATUSES.includes(stamp.status as Status) &&
      /^[\da-f]{16}$/.test(String(stamp.input))
    return Number(stamp.format) > FORMAT || (stamp.format === FORMAT && isWhole)
      ? (stamp as unknown as Stamp)
      : undefined
  } catch {
    return undefined
  }
}

const agree = (a: Buffer, b: Buffer): boolean => a.subarray(0, b.length).equals(b.subarray(0, a.length))

/** The records by row, and the size of the file without any last line that was cut short. */
export async function readStored(
  path: string,
  format: Format,
): Promise<{ records: Map<number, Stored>; size: number }> {
  const records = new Map<number, Stored>()
  let [size, number] = [0, 0]
  for await (const line of linesOf(path)) {
    const isHeader = ++number === 1 && format.header !== ''
    if (isHeader && !agree(line, Buffer.from(format.header)))
      throw cannotResume(path, 'its columns are not those of this batch')
    // A power cut can leave zeros in place of the last bytes.
    if (line.at(-1) !== LF && (isHeader || records.size > 0 || agree(line, Buffer.from(format.opening))))
      break
    if (!isHeader) {
      const stamp = stampOf(line.toString(), format)
      if (!stamp) throw cannotResume(path, `line ${number} is not a result of a batch`)
      if (stamp.format > FORMAT) throw cannotResume(path, `format ${stamp.format} needs a later Ruinwise`)
      if (records.has(stamp.row)) throw cannotResume(path, `line ${number} repeats row ${stamp.row}`)
      // A slice of the line would keep all of it alive.
      const input = Buffer.from(stamp.input).toString()
      records.set(stamp.row, { status: stamp.status, input, offset: size, length: line.length })
    }
    size += line.length
  }
  return { records, size }
}

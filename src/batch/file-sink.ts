/**
 * A file of results that is its own record of progress. Each line is appended as its row ends, so whatever stops
 * the run leaves whole lines and at most one cut short. Every other change replaces the file atomically.
 */
import {
  appendFileSync,
  closeSync,
  createReadStream,
  existsSync,
  fdatasyncSync,
  openSync,
  readSync,
  statSync,
  truncateSync,
} from 'node:fs'
import { exception, RuinwiseError } from '../../models/failure.js'
import { causeOf, refusal, targetOf, writeAtomically } from '../files/write-file.js'
import { type Book, rowsOf } from './book.js'
import { lock } from './lock.js'
import { type Format, FORMAT, type Sink, type Stamp, type Status, STATUSES } from './record.js'

// Reads back a file of results, keeping only where each record lies.
interface Stored extends Pick<Stamp, 'status' | 'input'> {
  readonly offset: number
  readonly length: number
}

const LF = 10

const cannotResume = (path: string, cause: string): RuinwiseError =>
  exception(
    'file',
    `cannot resume ${path}: ${cause}. Write to another file, or replace this one with --restart`,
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
async function readStored(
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

/** In milliseconds: what a power cut can cost. A kill costs nothing that was written. */
const SYNC_EVERY = 1000
const BLOCK = 2 ** 16

/** Drops the records that are to be tried again. Throws if a result no longer answers its row. */
async function dropOutdated(path: string, records: Map<number, Stored>, book: Book): Promise<void> {
  const count = book.models.length * book.scenarios.count
  for (const row of records.keys())
    if (row > count)
      throw cannotResume(path, `the inputs have changed: it holds row ${row}, and this batch has ${count}`)
  for await (const { row, model, place, prepare } of rowsOf(book)) {
    const stored = records.get(row)
    if (!stored) continue
    const isSame = stored.input === (await prepare()).input
    if (stored.status === 'failed' || (stored.status === 'refused' && !isSame)) records.delete(row)
    else if (!isSame)
      throw cannotResume(
        path,
        `the inputs of row ${row} have changed (${[model, 'a claims file', place, 'or a flag'].filter(Boolean).join(', ')})`,
      )
  }
}

function* inOrder(path: string, { header }: Format, records: Map<number, Stored>): Generator<Buffer> {
  const file = openSync(path, 'r')
  try {
    let [lines, size] = [[Buffer.from(header)], 0]
    for (const [, { offset, length }] of [...records].sort(([a], [b]) => a - b)) {
      const line = Buffer.alloc(length)
      if (readSync(file, line, 0, length, offset) < length) throw new Error('another program has changed it')
      lines.push(line)
      if ((size += length) < BLOCK) continue
      yield Buffer.concat(lines)
      ;[lines, size] = [[], 0]
    }
    yield Buffer.concat(lines)
  } finally {
    closeSync(file)
  }
}

/** The finished rows of an earlier run, with the file ready for more. */
async function resume(path: string, format: Format, book: Book): Promise<Map<number, Stored>> {
  const { records, size } = await readStored(path, format)
  const before = records.size
  if (before > 0) await dropOutdated(path, records, book)
  // The lock does not cover a hard link's other names, so this name gets a file of its own.
  const isShared = statSync(path).nlink > 1
  if (records.size < before || size === 0 || isShared)
    await writeAtomically(path, inOrder(path, format, records))
  else truncateSync(path, size)
  return records
}

async function putInOrder(path: string, format: Format): Promise<void> {
  const { records } = await readStored(path, format)
  if ([...records.keys()].some((row, i) => row !== i + 1))
    await writeAtomically(path, inOrder(path, format, records))
}

export async function fileSink(name: string, format: Format, book: Book, restart: boolean): Promise<Sink> {
  // Followed once: the lock lies beside the file itself, and a link may be moved during the run.
  const path = await targetOf(name)
  const release = lock(path)
  try {
    if (restart || !existsSync(path)) await writeAtomically(path, format.header)
    const done = await resume(path, format, book)
    const file = openSync(path, 'a')
    let fault: Error | undefined
    const attempt = (action: () => void): void => {
      try {
        // Nothing may follow a line that was cut short.
        if (!fault) action()
      } catch (error) {
        fault = refusal(
          path,
          `${causeOf(error as NodeJS.ErrnoException)}. The same command resumes from here`,
        )
      }
    }
    const timer = setInterval(() => attempt(() => fdatasyncSync(file)), SYNC_EVERY).unref()
    return {
      statusOf: (row) => done.get(row)?.status,
      write: async (record) => {
        attempt(() => appendFileSync(file, format.line(record)))
        if (fault) throw fault
      },
      close: async (isComplete) => {
        clearInterval(timer)
        attempt(() => fdatasyncSync(file))
        try {
          closeSync(file)
          if (fault) throw fault
          if (isComplete) await putInOrder(path, format)
        } finally {
          release()
        }
      },
    }
  } catch (error) {
    release()
    throw error
  }
}

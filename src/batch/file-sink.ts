/**
 * A file of results that is its own record of progress. Each line is appended as its row ends, so whatever stops
 * the run leaves whole lines and at most one cut short. Every other change replaces the file atomically.
 */
import {
  appendFileSync,
  closeSync,
  existsSync,
  fdatasyncSync,
  openSync,
  readSync,
  truncateSync,
} from 'node:fs'
import { causeOf, refusal, writeAtomically } from '../files/write-file.js'
import { type Book, rowsOf } from './book.js'
import { lock } from './lock.js'
import type { Format } from './record.js'
import type { Sink } from './sink.js'
import { cannotResume, readStored, type Stored } from './stored.js'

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
  if (records.size < before || size === 0) await writeAtomically(path, inOrder(path, format, records))
  else truncateSync(path, size)
  return records
}

async function putInOrder(path: string, format: Format): Promise<void> {
  const { records } = await readStored(path, format)
  if ([...records.keys()].some((row, i) => row !== i + 1))
    await writeAtomically(path, inOrder(path, format, records))
}

export async function fileSink(path: string, format: Format, book: Book, restart: boolean): Promise<Sink> {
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

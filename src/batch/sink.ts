import { failure, RuinwiseError } from '../../models/failure.js'
import { causeOf } from '../files/write-file.js'
import type { Format, ResultRecord, Status } from './record.js'

/** Where results go. */
export interface Sink {
  /** The status of a row that an earlier run finished. */
  readonly statusOf: (row: number) => Status | undefined
  readonly write: (record: ResultRecord) => Promise<void>
  /** Called however the run ends. */
  readonly close: (isComplete: boolean) => Promise<void>
}

/** Standard output, in the order of the rows. */
export async function streamSink(format: Format): Promise<Sink> {
  const early = new Map<number, string>()
  let next = 1
  // The callback of each write gets the error too.
  process.stdout.on('error', () => undefined)
  const send = (text: string): Promise<void> =>
    new Promise((resolve, reject) =>
      process.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
        if (!error) return resolve()
        const cause = error.code === 'EPIPE' ? 'its reader has closed it' : causeOf(error)
        reject(
          new RuinwiseError(
            failure('file', `cannot write to standard output: ${cause}. A batch with -o can resume`),
          ),
        )
      }),
    )
  await send(format.header)
  return {
    statusOf: () => undefined,
    write: (record) => {
      early.set(record.row, format.line(record))
      let text = ''
      for (; early.has(next); early.delete(next++)) text += early.get(next)
      return send(text)
    },
    close: async () => {
      const rest = [...early].sort(([a], [b]) => a - b).map(([, line]) => line)
      if (rest.length > 0) await send(rest.join('')).catch(() => undefined)
    },
  }
}

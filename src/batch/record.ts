/** A row's result as it is stored. docs/reference/batch.md defines this format, and a change of meaning needs a new number. */
import { exception, type Failure } from '../../models/failure.js'
import { causeOf } from '../files/write-file.js'

export const FORMAT = 1

export const STATUSES = ['ok', 'inaccurate', 'refused', 'failed'] as const
export type Status = (typeof STATUSES)[number]

/** What resuming needs to know of a record. */
export interface Stamp {
  readonly format: number
  readonly row: number
  readonly status: Status
  readonly input: string
}

export interface ResultRecord extends Stamp {
  readonly id?: string | undefined
  readonly model: string
  readonly set: Readonly<Record<string, unknown>>
  /** The command's JSON, without its trace. */
  readonly result?: Readonly<Record<string, unknown>>
  readonly error?: Failure
}

/** A way to store records, one a line. */
export interface Format {
  /** The first line with its ending, or nothing. */
  readonly header: string
  /** How every record starts. */
  readonly opening: string
  readonly line: (record: ResultRecord) => string
  /** The fields of a line's stamp, not yet checked. It may throw. */
  readonly read: (line: string) => Readonly<Record<string, unknown>>
}

export const jsonLines: Format = {
  header: '',
  opening: `{"format":${FORMAT},"row":`,
  line: (record) => `${JSON.stringify(record)}\n`,
  read: (line) => JSON.parse(line) as Record<string, unknown>,
}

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
        reject(exception('file', `cannot write to standard output: ${cause}. A batch with -o can resume`))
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

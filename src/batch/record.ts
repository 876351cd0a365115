/** A row's result as it is stored. docs/batch.md defines this format, and a change of meaning needs a new number. */
import type { Failure } from '../../models/failure.js'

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

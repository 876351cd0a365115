/** A batch at the terminal: its progress, its bad rows, its summary and its exit status. */
import { orThrow, toFailure } from '../../models/failure.js'
import { withDefaults } from '../api/options.js'
import type { BookRow } from '../batch/book.js'
import type { CommandName } from '../batch/commands.js'
import { onCluster, onThreads, runBook } from '../batch/run-book.js'
import { type ResultRecord, type Status, STATUSES } from '../batch/record.js'
import { bookFor, type Destination, sinkFor } from '../batch/request.js'
import { count } from '../format.js'
import type { Assignment, SharedFlags } from './flags.js'
import { changesOf, complain, EXIT, surviveClosedLog, untilSignalled } from './perform.js'

export interface BatchFlags extends SharedFlags, Destination {
  readonly table?: string
  readonly grid?: readonly Assignment[]
  readonly sheet?: string
  readonly encoding?: string
  readonly decimal?: string
}

const MOST_COMPLAINTS = 20
const REDRAW_EVERY = 200

/** Counts the rows, and keeps a line of progress on a terminal. */
class Tally {
  private readonly counts: Record<Status, number> = { ok: 0, inaccurate: 0, refused: 0, failed: 0 }
  private done = 0
  private earlier = 0
  private warned = 0
  private complaints = 0
  private drawn = 0

  constructor(
    private readonly total: number,
    private readonly isDrawn: boolean,
  ) {}

  get status(): number {
    const { failed, refused, inaccurate } = this.counts
    if (failed > 0) return EXIT.fault
    return refused > 0 ? EXIT.badInput : inaccurate > 0 ? EXIT.inaccurate : EXIT.done
  }

  get summary(): string {
    const parts = STATUSES.filter((status) => this.counts[status] > 0).map(
      (status) => `${count(this.counts[status])} ${status}`,
    )
    const notes = [
      this.earlier > 0 ? ` ${count(this.earlier)} from an earlier run.` : '',
      this.warned > 0 ? ` ${count(this.warned)} new with warnings.` : '',
    ]
    return `${count(this.done)} of ${count(this.total)} rows${parts.length > 0 ? ': ' : ''}${parts.join(', ')}.${notes.join('')}`
  }

  readonly tell = (line: string): void => console.error(this.isDrawn ? `\r\x1b[K${line}` : line)

  readonly onRow = (status: Status, { row, id, place, model }: BookRow, record?: ResultRecord): void => {
    this.counts[status]++
    this.done++
    if (!record) this.earlier++
    if ((record?.result?.warnings as string[] | undefined)?.length) this.warned++
    if (record?.error && this.complaints++ < MOST_COMPLAINTS)
      this.tell(
        `error: row ${row} (${[id && JSON.stringify(id), place ?? model].filter(Boolean).join(', ')}): ${record.error.message}`,
      )
    if (!this.isDrawn || performance.now() - this.drawn < REDRAW_EVERY) return
    process.stderr.write(`\r\x1b[K${count(this.done)} of ${count(this.total)} rows`)
    this.drawn = performance.now()
  }
}

async function run(command: CommandName, models: readonly string[], flags: BatchFlags): Promise<void> {
  surviveClosedLog()
  const { table, grid = [], sheet, encoding, decimal, output, format, restart, ...shared } = flags
  const { set, threads, redis, ...options } = shared
  const settled = orThrow(withDefaults({ threads, redis }, {}, {}))
  const book = await bookFor(command, options, {
    models,
    set: await changesOf(set),
    table,
    grid,
    reading: { sheet, encoding, decimal },
    warn: (warning) => console.error(`warning: ${warning}`),
  })
  const total = book.models.length * book.scenarios.count
  const tally = new Tally(total, process.stderr.isTTY && (output !== undefined || !process.stdout.isTTY))
  const engine = redis === undefined ? onThreads(settled.threads, total) : await onCluster(redis, tally.tell)
  let isComplete = false
  try {
    const sink = await sinkFor(book, { output, format, restart }, table)
    try {
      isComplete = await untilSignalled((signal) =>
        runBook(book, engine, sink, { signal, onRow: tally.onRow }),
      )
    } finally {
      tally.tell(tally.summary)
      await sink.close(isComplete)
    }
  } finally {
    await engine.close()
  }
  if (!isComplete && output !== undefined)
    tally.tell(`Interrupted. The same command${restart ? ', without --restart,' : ''} resumes.`)
  process.exitCode = isComplete ? tally.status : EXIT.interrupted
}

export const runBatch = (command: CommandName, models: readonly string[], flags: BatchFlags): Promise<void> =>
  run(command, models, flags).catch((error: unknown) =>
    complain(toFailure(error), [...Object.keys(flags), 'for', 'vary']),
  )

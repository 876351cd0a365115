/** Keeps an engine busy with the rows of a book, and stores each result as it comes. */
import * as E from 'fp-ts/lib/Either.js'
import { isMapping } from '../../models/codecs/combinators.js'
import { type Failure, failure } from '../../models/failure.js'
import { valueAt } from '../../models/paths.js'
import { VERSION } from '../version.js'
import { type Book, type BookRow, type Prepared, rowsOf } from './book.js'
import { FORMAT, type ResultRecord, type Sink, type Status } from './record.js'
import { readAnswer, toWire } from './wire.js'
import { JobThreads } from './job-threads.js'

/** Threads, or a cluster. */
export interface Engine {
  /** How many jobs it should have in hand at present. */
  readonly room: () => number
  readonly ask: (job: string, row: number) => Promise<string>
  readonly close: () => Promise<void>
}

/** With fewer rows than threads, each row gets several. */
export function onThreads(threads: number, rows: number): Engine {
  const pool = new JobThreads(threads, Math.max(1, Math.floor(threads / rows)))
  return { room: () => 2 * threads, ask: (job) => pool.ask(job), close: () => pool.close() }
}

/** Enough jobs wait in the queue to keep every worker busy, and no more, since each holds its model. */
export async function onCluster(url: string, tell: (line: string) => void): Promise<Engine> {
  const submitter = await (await import('../cluster/submitter.js')).Submitter.open(url)
  let hadWorkers = true
  const timer = setInterval(() => {
    if (hadWorkers && submitter.threads === 0)
      tell(`Waiting for a worker of version ${VERSION}: ruinwise worker --redis URL`)
    hadWorkers = submitter.threads > 0
  }, 1000)
  return {
    room: () => 16 + 4 * submitter.threads,
    ask: (job, row) => submitter.ask(job, String(row)),
    close: () => (clearInterval(timer), submitter.close()),
  }
}

export interface Watch {
  /** Ends the run. A row that is not finished leaves no record. */
  readonly signal: AbortSignal
  /** Called for every row. One from an earlier run has no record. */
  readonly onRow: (status: Status, row: BookRow, record?: ResultRecord) => void
}

type Result = NonNullable<ResultRecord['result']> & { readonly warnings: readonly string[] }

const isResult = (answer: unknown): answer is Result => isMapping(answer) && Array.isArray(answer.warnings)

const isAccurate = (result: Result): boolean =>
  (Array.isArray(result.derivatives) ? [result.estimate, ...result.derivatives] : [result]).every(
    (estimate) => valueAt(estimate, 'converged') === true,
  )

function recordOf(
  { row, id, model, set }: BookRow,
  { input, warnings }: Prepared,
  answer: E.Either<Failure, unknown>,
): ResultRecord {
  const stamped = (status: Status): ResultRecord => ({ format: FORMAT, row, status, id, model, set, input })
  if (E.isRight(answer) && isResult(answer.right)) {
    const result = { ...answer.right, warnings: [...warnings, ...answer.right.warnings] }
    return { ...stamped(isAccurate(result) ? 'ok' : 'inaccurate'), result }
  }
  const error = E.isLeft(answer)
    ? answer.left
    : failure('internal', 'a worker sent something other than a result')
  return { ...stamped(error.kind === 'internal' || error.kind === 'stopped' ? 'failed' : 'refused'), error }
}

/** Whether every row is now done. Throws if the sink or the engine fails. */
export async function runBook(
  book: Book,
  engine: Engine,
  sink: Sink,
  { signal, onRow }: Watch,
): Promise<boolean> {
  let [inHand, isOver] = [0, false]
  let thrown: { readonly error: unknown } | undefined
  let wake = (): void => undefined
  signal.addEventListener('abort', () => wake())

  async function fewerThan(limit: () => number): Promise<boolean> {
    while (inHand >= limit() && !thrown && !signal.aborted)
      await new Promise<void>((resolve) => (wake = resolve))
    if (thrown) throw thrown.error
    return !signal.aborted
  }

  async function finish(row: BookRow, prepared: Prepared): Promise<void> {
    const { job } = prepared
    const answer = E.isLeft(job)
      ? job
      : readAnswer(await engine.ask(toWire({ version: VERSION, row: job.right }), row.row))
    if (isOver) return
    const record = recordOf(row, prepared, answer)
    await sink.write(record)
    onRow(record.status, row, record)
  }

  try {
    for await (const row of rowsOf(book)) {
      const status = sink.statusOf(row.row)
      if (status !== undefined) {
        onRow(status, row)
        continue
      }
      if (!(await fewerThan(engine.room))) return false
      inHand++
      finish(row, await row.prepare())
        .catch((error: unknown) => (thrown ??= { error }))
        .finally(() => (inHand--, wake()))
    }
    return await fewerThan(() => 1)
  } finally {
    isOver = true
  }
}

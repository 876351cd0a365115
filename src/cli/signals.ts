import { EXIT } from './perform.js'

const SIGNALS = ['SIGINT', 'SIGTERM'] as const

/** A night's work must not end because its log is a closed pipe or a full disk. */
export const surviveClosedLog = (): void => void process.stderr.on('error', () => undefined)

/** The first Ctrl-C or SIGTERM asks `work` to end, and a second ends the process. */
export async function untilSignalled<A>(work: (signal: AbortSignal) => Promise<A>): Promise<A> {
  const stop = new AbortController()
  const onSignal = (): void => (stop.signal.aborted ? process.exit(EXIT.interrupted) : stop.abort())
  for (const name of SIGNALS) process.on(name, onSignal)
  try {
    return await work(stop.signal)
  } finally {
    for (const name of SIGNALS) process.off(name, onSignal)
  }
}

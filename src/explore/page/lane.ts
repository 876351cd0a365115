/** A worker that does one task at a time. It starts when it is first needed. */
import { failure } from '../../../models/failure.js'
import type { Input, Outcome, Output, Reply, TaskName, Worded } from '../protocol.js'

/** A solver cannot hear a request to stop. After so many milliseconds, a new worker is the quicker way. */
const PATIENCE = 400

const STOPPED = { failure: failure('stopped', 'it was stopped') }

export class Lane {
  private worker: Worker | undefined
  private last: Promise<unknown> = Promise.resolve()

  constructor(private readonly script: string) {}

  start(): Worker {
    return (this.worker ??= new Worker(this.script))
  }

  /** Waits for the tasks before it. Once `signal` is aborted, the outcome may be rough or missing. */
  ask<K extends TaskName>(
    name: K,
    input: Input<K>,
    signal?: AbortSignal,
    onProgress?: (soFar: Worded) => void,
  ): Promise<Outcome<Output<K>>> {
    const outcome = this.last
      .then(() => (signal?.aborted ? STOPPED : this.run(name, input, signal, onProgress)))
      .catch((error: unknown) => ({ failure: failure('internal', String(error)) }))
    this.last = outcome
    return outcome as Promise<Outcome<Output<K>>>
  }

  private run(
    name: TaskName,
    input: unknown,
    signal?: AbortSignal,
    onProgress?: (soFar: Worded) => void,
  ): Promise<Outcome<unknown>> {
    const worker = this.start()
    return new Promise((resolve) => {
      let timer: ReturnType<typeof setTimeout> | undefined
      const end = (outcome: Outcome<unknown>): void => {
        clearTimeout(timer)
        signal?.removeEventListener('abort', stop)
        resolve(outcome)
      }
      const discard = (outcome: Outcome<unknown>): void => {
        worker.onmessage = worker.onerror = null
        worker.terminate()
        this.worker = undefined
        end(outcome)
      }
      const stop = (): void => {
        worker.postMessage('stop')
        timer = setTimeout(() => discard(STOPPED), PATIENCE)
      }
      worker.onmessage = ({ data }: MessageEvent<Reply>) =>
        'soFar' in data ? onProgress?.(data.soFar) : end(data)
      worker.onerror = ({ message }) =>
        discard({ failure: failure('internal', message || 'this browser cannot start a Web Worker') })
      signal?.addEventListener('abort', stop)
      worker.postMessage({ name, input })
    })
  }
}

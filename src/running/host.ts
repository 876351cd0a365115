/** All that a run needs of Node. The browser build puts `browser-host.ts` in its place. */
import { availableParallelism } from 'node:os'
import { setImmediate } from 'node:timers/promises'
import type { Helpers } from './helpers.js'
import { Workers } from './workers.js'

export interface Host {
  readonly cores: () => number
  /** Lets the event loop take a turn. */
  readonly breathe: () => Promise<void>
  readonly threads: (count: number) => Helpers | undefined
  readonly cluster: (url: string) => Promise<Helpers>
}

export const host: Host = {
  cores: availableParallelism,
  breathe: () => setImmediate(),
  threads: (count) => new Workers(count),
  cluster: async (url) => (await import('../cluster/machines.js')).machinesAt(url),
}

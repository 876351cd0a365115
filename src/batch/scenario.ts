import type { Failure } from '../../models/failure.js'

/** The name that sets a row's target, where any other names an entry of the model. */
export const TARGET = 'target'

/** One set of changes to a model. */
export interface Scenario {
  readonly id?: string | undefined
  /** By path. `null` removes an entry. */
  readonly set: Readonly<Record<string, unknown>>
  /** Its place in the table, for messages. */
  readonly place?: string | undefined
  /** Why it cannot be run. */
  readonly fault?: Failure | undefined
}

/** Scenarios are made as they are needed, from the first at each call, so that none has to be kept. */
export interface Scenarios {
  readonly paths: readonly string[]
  readonly count: number
  readonly each: () => AsyncIterable<Scenario> | Iterable<Scenario>
}

export const UNCHANGED: Scenarios = { paths: [], count: 1, each: () => [{ set: {} }] }

/** Every scenario of `outer` with every one of `inner`. */
export const crossed = (outer: Scenarios, inner: Scenarios): Scenarios => ({
  paths: [...outer.paths, ...inner.paths],
  count: outer.count * inner.count,
  each: async function* () {
    for await (const a of outer.each())
      for await (const b of inner.each()) yield { ...a, ...b, set: { ...a.set, ...b.set } }
  },
})

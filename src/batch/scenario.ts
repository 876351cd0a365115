import { badInput, type Failure } from '../../models/failure.js'
import { isMapping, schemaOf } from '../../models/codecs/combinators.js'
import { ModelSpec } from '../../models/codecs/model-spec.js'
import { GeometrySpec } from '../../models/geometry/spec.js'
import { unknownName } from '../../models/wording.js'
import { modelSchema } from '../files/model-schema.js'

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

// The names that a parameter path can be made of, so that a misspelt column is refused once and not on every row.
const keysOf = (schema: unknown): string[] =>
  isMapping(schema) && isMapping(schema.properties)
    ? Object.keys(schema.properties).filter((key) => key !== '$schema')
    : []

const allKeys = (schema: unknown): string[] =>
  typeof schema === 'object' && schema !== null
    ? [...keysOf(schema), ...Object.values(schema).flatMap(allKeys)]
    : []

const FIRST = [ModelSpec, GeometrySpec].flatMap((type) => keysOf(schemaOf(type)))
const LATER = [...new Set(allKeys(modelSchema))]

/** The path as a model file spells it, whatever its case and spacing. `extra` are names that stand for something else. */
export function pathNamed(given: string, extra: readonly string[]): string {
  const parts = given.split('.').map((part, i, { length, 0: first }) => {
    if (i === 1 && first.trim().toLowerCase() === 'lines') return part
    const names = i > 0 ? LATER : length > 1 ? FIRST : [...extra, ...FIRST]
    const found =
      i > 0 && /^\d+$/.test(part)
        ? part
        : names.find((name) => name.toLowerCase() === part.replace(/[\s_]/g, '').toLowerCase())
    if (found === undefined) throw badInput(unknownName('key', part, names))
    return found
  })
  return parts.join('.')
}

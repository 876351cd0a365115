/** The rows of a batch: each model under each scenario, with every file that it names read into plain data. */
import { createHash } from 'node:crypto'
import { readdir } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import * as E from 'fp-ts/lib/Either.js'
import { isMapping } from '../../models/codecs/combinators.js'
import { badInput, exception, type Failure, RuinwiseError, toFailure } from '../../models/failure.js'
import { withChanges } from '../../models/paths.js'
import { inlineClaims, type Inlined, withLaws } from '../files/inline-claims.js'
import { checkModelName } from '../files/load-model.js'
import type { CommandName, Options } from './commands.js'
import { type Scenario, type Scenarios, TARGET } from './scenario.js'
import { toWire } from './wire.js'

export interface Book {
  readonly command: CommandName
  readonly options: Options
  readonly models: readonly string[]
  readonly read: (file: string) => Promise<unknown>
  /** Changes to every model, made before a scenario's. */
  readonly set: Readonly<Record<string, unknown>>
  readonly scenarios: Scenarios
}

export interface Prepared {
  /** A digest of all that the result depends on. */
  readonly input: string
  readonly job: E.Either<Failure, Pick<Book, 'command' | 'options'> & { readonly model: unknown }>
  readonly warnings: readonly string[]
}

export interface BookRow extends Scenario {
  /** From 1. */
  readonly row: number
  readonly model: string
  readonly prepare: () => Promise<Prepared>
}

const REMEMBERED_LAWS = 8

/** A folder stands for the model files in it, by name. */
export async function modelFiles(names: readonly string[]): Promise<string[]> {
  names.forEach(checkModelName)
  const found = names.map(async (name) => {
    const entries = await readdir(name).catch(() => undefined)
    if (!entries) return [name]
    const files = entries.filter((entry) => /^[^.].*\.(ya?ml|json)$/i.test(entry)).sort()
    if (files.length > 0) return files.map((file) => join(name, file))
    throw exception('file', `${name}: this folder holds no .yaml, .yml or .json file`)
  })
  return (await Promise.all(found)).flat()
}

const byKey = (data: object): object =>
  Object.fromEntries(Object.entries(data).sort(([a], [b]) => (a < b ? -1 : 1)))

const sorted = (data: unknown): unknown =>
  Array.isArray(data)
    ? data.map(sorted)
    : isMapping(data)
      ? byKey(Object.fromEntries(Object.entries(data).map(([key, value]) => [key, sorted(value)])))
      : data

/** Stored results hold this, so it must never change. The time limit is left out: a resumed run may have another. */
function digest({ command, options }: Book, { id, set }: Scenario, model: unknown): string {
  const text = toWire([command, byKey({ ...options, maxSeconds: undefined }), id, byKey(set), sorted(model)])
  return createHash('sha256').update(text).digest('hex').slice(0, 16)
}

/** `premium.loading` would silently replace a `premium` that is a number. */
function checkOverlap(changes: Scenario['set']): void {
  const given = Object.keys(changes).filter((path) => changes[path] !== null)
  for (const whole of given.filter((path) => typeof changes[path] !== 'object')) {
    const part = given.find((path) => path.startsWith(`${whole}.`))
    if (part !== undefined) throw badInput(`${whole} and ${part} set the same thing`)
  }
}

/** Reads a claims file once for all the rows that share it. */
function lawReader(folder: string): (law: unknown, key: string) => Promise<Inlined> {
  const known = new Map<string, Inlined>()
  return async (law, key) => {
    const name = toWire([key, law])
    const inlined = known.get(name) ?? (await inlineClaims(law, key, folder))
    if (known.size === REMEMBERED_LAWS) known.clear()
    known.set(name, inlined)
    return inlined
  }
}

export async function* rowsOf(book: Book): AsyncGenerator<BookRow> {
  let row = 0
  for (const file of book.models) {
    let base: Promise<unknown> | undefined
    const readLaw = lawReader(dirname(file))

    const modelFor = async (changes: Scenario['set']): Promise<Inlined> => {
      checkOverlap(changes)
      // The shorter path goes first, so that `claims` does not undo `claims.shape`.
      const ordered = Object.entries(changes).sort(([a], [b]) => a.length - b.length)
      const data = withChanges(await (base ??= book.read(file)), [...Object.entries(book.set), ...ordered])
      if (!isMapping(data)) return [data, []]
      return withLaws(data, readLaw)
    }

    const prepare = async (scenario: Scenario): Promise<Prepared> => {
      const { [TARGET]: target = book.options.target, ...changes } = scenario.set
      try {
        if (scenario.fault) throw new RuinwiseError(scenario.fault)
        const [model, warnings] = await modelFor(changes)
        const job = { command: book.command, options: byKey({ ...book.options, target }) as Options, model }
        return { input: digest(book, scenario, model), job: E.right(job), warnings }
      } catch (error) {
        const fault = toFailure(error)
        return { input: digest(book, scenario, fault), job: E.left(fault), warnings: [] }
      }
    }

    for await (const scenario of book.scenarios.each())
      yield { ...scenario, row: ++row, model: file, prepare: () => prepare(scenario) }
  }
}

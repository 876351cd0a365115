import { dirname } from 'node:path'
import { fileURLToPath } from 'node:url'
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { type AnyModel, isGeometric, parseAnyModel } from '../../models/any-model.js'
import { decode, isMapping, mapping, satisfying } from '../../models/codecs/combinators.js'
import { type Failure, failure, orThrow, RuinwiseError, toFailure } from '../../models/failure.js'
import { replaceAt } from '../../models/paths.js'
import { inlineClaims } from './inline-claims.js'
import { parseText } from './parse-text.js'
import { readText } from './read-text.js'
import { filesNamed, readFrom } from './sources.js'

export interface LoadOptions {
  /** Entries to change before the model is checked, by their paths. `undefined` removes one. */
  readonly set?: Readonly<Record<string, unknown>> | undefined
}

const LoadOptions = mapping({}, { set: satisfying('a mapping from paths to values', isMapping) })

export async function readData(path: string): Promise<unknown> {
  try {
    return await parseText(await readText(path))
  } catch (error) {
    const { kind, message } = toFailure(error)
    throw new RuinwiseError(failure(kind, `${path === '-' ? 'standard input' : path}: ${message}`))
  }
}

/** A path in place of a file URL, whether that is an object or a text. */
function located(source: string | object): string | object {
  if (!(source instanceof URL || (typeof source === 'string' && source.startsWith('file://')))) return source
  const path = E.tryCatch(
    () => fileURLToPath(source),
    () => failure('file', `${source}: expected the URL of a local file`),
  )
  return orThrow(path)
}

async function load(where: string | object, options: LoadOptions): Promise<AnyModel> {
  const { set = {} } = orThrow(decode(LoadOptions, 'options')(options))
  const source = located(where)
  const given = typeof source === 'string' ? await readData(source) : source
  const data = Object.entries(set).reduce((edited, [path, value]) => replaceAt(edited, path, value), given)
  if (!isMapping(data)) return orThrow(parseAnyModel(data))
  const warnings: string[] = []
  const inlining = {
    folder: typeof source === 'string' ? dirname(source) : '.',
    warn: (warning: string) => warnings.push(warning),
  }
  const key = isGeometric(data) ? 'radius' : 'claims'
  const model = orThrow(parseAnyModel({ ...data, [key]: await inlineClaims(data[key], key, inlining) }))
  const files = [...(typeof source === 'string' ? [source] : []), ...filesNamed(data, inlining.folder)]
  return readFrom(files, { ...model, warnings })
}

/**
 * Reads a model, and the claims files that it names. Their names are relative to the model file, or else to the working folder.
 *
 * @param source The path or file URL of a JSON or YAML file, `-` for standard input, or the model as an object.
 * @param options `set` changes entries before the model is checked.
 * @returns A task of the checked model.
 * @example
 * const model = await toPromise(loadModel('examples/motor.yaml', { set: { capital: 2000 } }))
 */
export const loadModel =
  (source: string | URL | object, options: LoadOptions = {}): TaskEither<Failure, AnyModel> =>
  () =>
    load(source, options).then(E.right, (error: unknown) => E.left(toFailure(error)))

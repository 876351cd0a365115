import { dirname } from 'node:path'
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { type AnyModel, isGeometric, parseAnyModel } from '../../models/any-model.js'
import { isMapping } from '../../models/codecs/combinators.js'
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

export async function readData(path: string): Promise<unknown> {
  try {
    return await parseText(await readText(path))
  } catch (error) {
    const { kind, message } = toFailure(error)
    throw new RuinwiseError(failure(kind, `${path === '-' ? 'standard input' : path}: ${message}`))
  }
}

async function load(source: string | object, { set = {} }: LoadOptions): Promise<AnyModel> {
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
 * Reads a model from a JSON or YAML file (`-` is standard input), or takes it as an object, and reads the
 * claims files that it names. Their names are relative to the model file, or else to the working folder.
 */
export const loadModel =
  (source: string | object, options: LoadOptions = {}): TaskEither<Failure, AnyModel> =>
  () =>
    load(source, options).then(E.right, (error: unknown) => E.left(toFailure(error)))

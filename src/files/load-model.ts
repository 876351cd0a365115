import { dirname, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { isUtf8 } from 'node:buffer'
import { type TaskEither, tryCatch } from 'fp-ts/lib/TaskEither.js'
import { type AnyModel, parseAnyModel } from '../../models/any-model.js'
import { decoded, isMapping, mapping, satisfying } from '../../models/codecs/combinators.js'
import { exception, type Failure, orThrow, type RuinwiseError, toFailure } from '../../models/failure.js'
import { replaceAt } from '../../models/paths.js'
import { LAW_LIMITS } from '../../models/laws/family.js'
import { blamingFile, loadBytes } from '../claims/load-bytes.js'
import { inlineClaims, withLaws } from './inline-claims.js'
import { parseText } from './parse-text.js'

export interface LoadOptions {
  /** Entries to change before the model is checked, by their paths. `undefined` removes one. */
  readonly set?: Readonly<Record<string, unknown>> | undefined
}

const LoadOptions = mapping({}, { set: satisfying('a mapping from paths to values', isMapping) })

const MOST_BYTES = 50e6

/** Editors on Windows save UTF-16, or a legacy code page. A model starts with ASCII, which gives the byte order away. */
function encodingOf(bytes: Buffer): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0) return 'utf-16le'
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0) return 'utf-16be'
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252'
}

/** The text of a model file, or of standard input for `-`. */
async function readText(path: string): Promise<string> {
  const bytes = await loadBytes(path)
  if (bytes.length > MOST_BYTES) {
    throw exception(
      'file',
      `it is over the limit of ${MOST_BYTES / 1e6} MB. Keep a large sample of claims in a CSV file.`,
    )
  }
  // Text pasted from a web page or a word processor often has no-break spaces for gaps.
  return new TextDecoder(encodingOf(bytes))
    .decode(bytes)
    .replace(/(?<=^|[:,-])[ \u00a0]+/gm, (gap) => ' '.repeat(gap.length))
    .replace(/\p{Cc}+$/u, '\n')
}

/** A URL may hold a password, so the message shows only its scheme. */
function notLocal(url: string): RuinwiseError {
  const scheme = /[a-z][a-z\d+.-]*:/i.exec(url)?.[0] ?? ''
  const hint = /^rediss?:$/i.test(scheme) ? '. A Redis server goes after --redis' : ''
  return exception('file', `${scheme}//…: expected a model file, or the URL of a local file${hint}`)
}

/** Refuses a URL in place of a file's name, before a message or a result can repeat it. */
export function checkModelName(name: string): void {
  if (/^\s*[a-z][a-z\d+.-]+:\/\/|\brediss?:\//i.test(name)) throw notLocal(name)
}

export async function readData(path: string): Promise<unknown> {
  checkModelName(path)
  return readText(path).then(parseText).catch(blamingFile(path))
}

// The files that a model was read from, so that no output replaces one of them.
const sources = new WeakMap<AnyModel, readonly string[]>()

export const sourcesOf = (model: AnyModel): readonly string[] => sources.get(model) ?? []

/** The claims files that a model's data name, or that changes to it by path do. */
export function filesNamed(data: unknown, folder: string, depth = 0): string[] {
  if (depth > 2 * LAW_LIMITS.nesting + 4) return []
  if (Array.isArray(data))
    return data.filter(isMapping).flatMap((part) => filesNamed(part, folder, depth + 1))
  return Object.entries(isMapping(data) ? data : {}).flatMap(([key, value]) =>
    /(^|\.)file$/.test(key) && typeof value === 'string'
      ? [resolve(folder, value)]
      : filesNamed(value, folder, depth + 1),
  )
}

/** A path in place of a file URL, whether that is an object or a text. */
function located(source: string | object): string | object {
  if (!(source instanceof URL || (typeof source === 'string' && source.startsWith('file://')))) return source
  try {
    return fileURLToPath(source)
  } catch {
    throw notLocal(String(source))
  }
}

async function load(where: string | object, options: LoadOptions): Promise<AnyModel> {
  const { set = {} } = decoded(LoadOptions, options, 'options')
  const source = located(where)
  const given = typeof source === 'string' ? await readData(source) : source
  const data = Object.entries(set).reduce((edited, [path, value]) => replaceAt(edited, path, value), given)
  if (!isMapping(data)) return orThrow(parseAnyModel(data))
  const folder = typeof source === 'string' ? dirname(source) : '.'
  const [whole, warnings] = await withLaws(data, (law, path) => inlineClaims(law, path, folder))
  const model = orThrow(parseAnyModel(whole))
  const files = [...(typeof source === 'string' ? [source] : []), ...filesNamed(data, folder)]
  const loaded = { ...model, warnings }
  sources.set(loaded, files)
  return loaded
}

/**
 * Reads a model, and the claims files that it names. Their names are relative to the model file, or else to the working folder.
 *
 * @param source The path or file URL of a JSON or YAML file, `-` for standard input, or the model as an object.
 * @param options `set` changes entries before the model is checked.
 * @returns A task of the checked model.
 * @example
 * const motor = await toPromise(loadModel('examples/motor.yaml', { set: { capital: 2000 } }))
 */
export const loadModel = (
  source: string | URL | object,
  options: LoadOptions = {},
): TaskEither<Failure, AnyModel> => tryCatch(() => load(source, options), toFailure)

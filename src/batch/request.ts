/** From the flags of `ruinwise batch` to a book and the place for its results. */
import { existsSync } from 'node:fs'
import { dirname } from 'node:path'
import { decoded, mapping, oneOf, text } from '../../models/codecs/combinators.js'
import { badInput, blaming } from '../../models/failure.js'
import { quote } from '../../models/wording.js'
import { filesNamed, readData } from '../files/load-model.js'
import { checkOutput } from '../files/write-file.js'
import { DecimalMark } from '../claims/types.js'
import { LAW_KEYS } from '../files/inline-claims.js'
import { type Book, modelFiles } from './book.js'
import { numberIn } from './cells.js'
import { checkOptions, type CommandName, type Options } from './commands.js'
import { csvFormat } from './csv-format.js'
import { fileSink } from './file-sink.js'
import { jsonLines, type Sink, streamSink } from './record.js'
import { crossed, pathNamed, type Scenarios, TARGET, UNCHANGED } from './scenario.js'
import { readScenarios } from './table.js'

export interface Source {
  readonly models: readonly string[]
  readonly set: Book['set']
  readonly table?: string | undefined
  readonly grid: readonly (readonly [path: string, values: string])[]
  /** How to read the table, not yet checked. */
  readonly reading: unknown
  readonly warn: (warning: string) => void
}

export interface Destination {
  readonly output?: string | undefined
  readonly format?: string | undefined
  readonly restart?: boolean | undefined
}

const MOST_ROWS = 1e7

const Reading = mapping({}, { sheet: text, encoding: text, decimal: DecimalMark })

const MOST_POINTS = 1e6

/** Rounded, so that the steps of 0.1:0.5:5 are the numbers that a person would type. */
function evenlySpaced(text: string): number[] {
  const [from, to, count, ...rest] = text.split(':').map((part) => numberIn(part.trim()).point)
  if (
    rest.length > 0 ||
    !Number.isFinite(from + to) ||
    !Number.isInteger(count) ||
    count < 2 ||
    count > MOST_POINTS
  )
    throw badInput(`expected FROM:TO:COUNT with a count from 2 to ${MOST_POINTS}, found ${quote(text)}`)
  return Array.from({ length: count }, (_, i) =>
    Number(((from * (count - 1 - i) + to * i) / (count - 1)).toPrecision(15)),
  )
}

function listed(text: string): unknown[] {
  return text.split(',').map((part) => {
    const item = part.trim()
    // 1,000 would otherwise be 1 and 0.
    if (item === '' || /^0\d/.test(item))
      throw badInput(`expected values separated by commas, with no thousands marks, found ${quote(text)}`)
    const { point } = numberIn(item)
    return !Number.isNaN(point) ? point : item === 'null' ? null : item
  })
}

/** One axis of a grid: `a,b,c` or `FROM:TO:COUNT`. */
export function axis(name: string, text: string, extra: readonly string[]): Scenarios {
  let path = name
  try {
    path = pathNamed(name, extra)
    const values = /^[^a-z]*:|^[\d.e+-]+:/i.test(text) ? evenlySpaced(text) : listed(text)
    return {
      paths: [path],
      count: values.length,
      each: function* () {
        for (const value of values) yield { set: { [path]: value } }
      },
    }
  } catch (error) {
    return blaming(`--grid ${path}`)(error)
  }
}

export async function bookFor(command: CommandName, given: Options, source: Source): Promise<Book> {
  const { table, grid, set } = source
  const options = checkOptions(command, given)
  const reading = { ...decoded(Reading, source.reading), warn: source.warn }
  const [stray] = Object.entries(reading).filter(([key]) => key !== 'warn')
  if (stray && table === undefined)
    throw badInput(`--${stray[0]} says how to read a table, and there is no --table`)
  const extra = command === 'calibrate' || command === 'optimize' ? [TARGET] : []
  const scenarios = grid
    .map(([path, values]) => axis(path, values, extra))
    .reduce(crossed, table === undefined ? UNCHANGED : await readScenarios(table, reading, extra))
  const twice = scenarios.paths.find((path, i, all) => all.indexOf(path) < i)
  if (twice !== undefined) throw badInput(`--grid ${twice}: the table or another --grid already gives it`)
  if (command === 'calibrate' && options.target === undefined && !scenarios.paths.includes(TARGET))
    throw badInput('--target is required, unless the table or the grid gives target')
  const models = await modelFiles(source.models)
  if (models.length * scenarios.count > MOST_ROWS)
    throw badInput(`expected at most ${MOST_ROWS} rows, found ${models.length * scenarios.count}`)
  if (models.length > 1 && models.includes('-')) throw badInput('standard input can only give a single model')
  // A lone model that cannot be read would fail every row.
  const lone = models.length === 1 ? { data: await readData(models[0]) } : undefined
  return { command, options, models, set, scenarios, read: lone ? async () => lone.data : readData }
}

/** Every file that the batch reads. */
async function inputsOf(
  { models, read, set, scenarios }: Book,
  table: string | undefined,
): Promise<Set<string>> {
  const files = new Set([...models, ...(table === undefined ? [] : [table])])
  const add = (data: unknown, folder: string): void =>
    filesNamed(data, folder).forEach((file) => files.add(file))
  for (const model of models) add(await read(model).catch(() => undefined), dirname(model))
  for (const folder of new Set(models.map(dirname))) {
    add(set, folder)
    if (
      scenarios.paths.some((path) =>
        [...Object.values(LAW_KEYS), 'lines'].some((key) => path.startsWith(key)),
      )
    )
      for await (const scenario of scenarios.each()) add(scenario.set, folder)
  }
  return files
}

export async function sinkFor(
  book: Book,
  { output, format, restart = false }: Destination,
  table?: string,
): Promise<Sink> {
  const byEnding = /\.csv$/i.test(output ?? '') ? 'csv' : 'jsonl'
  const name = decoded(oneOf('format', ['jsonl', 'csv']), format ?? byEnding, 'format')
  if (output !== undefined) await checkOutput(output, existsSync(output) ? await inputsOf(book, table) : [])
  const chosen = name === 'csv' ? await csvFormat(book) : jsonLines
  return output === undefined ? streamSink(chosen) : fileSink(output, chosen, book, restart)
}

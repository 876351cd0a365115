/** Results as a table, with one line for each row. */
import * as E from 'fp-ts/lib/Either.js'
import { isSpatial, parseAnyModel } from '../../models/any-model.js'
import { parameters } from '../../models/parameters.js'
import { valueAt } from '../../models/paths.js'
import { splitRows } from '../claims/split-rows.js'
import { cell } from '../report/render/csv.js'
import { type Book, rowsOf } from './book.js'
import { FORMAT, type Format, type ResultRecord } from './record.js'

type Column = readonly [name: string, value: (record: ResultRecord) => unknown]
type Find = (record: ResultRecord) => unknown

const at =
  (path: string): Find =>
  (record) =>
    valueAt(record, path)

const entryFor =
  (list: string, path: string): Find =>
  (record) =>
    (at(list)(record) as unknown[] | undefined)?.find((entry) => valueAt(entry, 'parameter') === path)

const ESTIMATE = { value: 'value', standardError: 'standardError', low: 'interval.0', high: 'interval.1' }
const DERIVATIVE = { ...ESTIMATE, elasticity: 'elasticity', elasticityError: 'elasticityError' }

const figure = (prefix: string, find: Find, parts: Record<string, string> = ESTIMATE): Column[] =>
  Object.entries(parts).map(([name, path]) => [prefix + name, (record) => valueAt(find(record), path)])

/** Without `wrt`, every parameter of any row. */
async function differentiated(book: Book): Promise<Iterable<string>> {
  if (book.options.wrt) return new Set(book.options.wrt as string[])
  const paths = new Set<string>()
  for await (const { prepare } of rowsOf(book)) {
    const model = E.flatMap((await prepare()).job, (job) => parseAnyModel(job.model))
    if (E.isLeft(model)) continue
    for (const { path } of isSpatial(model.right) ? [{ path: 'intensity' }] : parameters(model.right))
      paths.add(path)
  }
  return paths
}

async function figures(book: Book): Promise<Column[]> {
  const achieved = figure('achieved.', at('result.achieved'))
  switch (book.command) {
    case 'estimate':
      return figure('', at('result'))
    case 'calibrate':
      return [...figure('', at('result')), ...achieved]
    case 'sensitivity':
      return [
        ...figure('', at('result.estimate')),
        ...[...(await differentiated(book))].flatMap((path) =>
          figure(`derivative.${path}.`, entryFor('result.derivatives', path), DERIVATIVE),
        ),
      ]
    case 'optimize':
      return [
        ...figure('', at('result.objective')),
        ...Object.keys(book.options.vary as object).flatMap((path) =>
          figure(`solution.${path}.`, entryFor('result.parameters', path)),
        ),
        ...achieved,
      ]
  }
}

function oneLine(value: unknown): string {
  const entry = typeof value === 'object' ? JSON.stringify(value) : value
  return cell(typeof entry === 'string' ? entry.replace(/[\r\n]+/g, ' ') : entry)
}

export async function csvFormat(book: Book): Promise<Format> {
  const ofRun = (key: string): Column => [
    key,
    ({ result }) => result?.[key] ?? valueAt(result?.estimate, key),
  ]
  const columns: Column[] = [
    ...['format', 'row', 'status', 'id', 'model'].map((key): Column => [key, at(key)]),
    ...book.scenarios.paths.map((path): Column => [path, ({ set }) => set[path]]),
    ...(await figures(book)),
    ...['method', 'paths', 'confidence', 'seed', 'version'].map(ofRun),
    ['message', ({ error, result }) => error?.message ?? (result?.warnings as string[]).join('; ')],
    ['input', at('input')],
  ]
  const line = (value: (column: Column) => unknown): string =>
    `${columns.map((column) => oneLine(value(column))).join(',')}\r\n`
  return {
    // Excel needs the byte-order mark to read UTF-8.
    header: `\ufeff${line(([name]) => name)}`,
    opening: `${FORMAT},`,
    line: (record) => line(([, value]) => value(record)),
    read: (text) => {
      const [{ cells }] = splitRows(text, ',')
      const [format, row, status] = cells
      return { format: Number(format), row: Number(row), status, input: cells[columns.length - 1] }
    },
  }
}

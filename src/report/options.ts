import { extname } from 'node:path'
import { flag, oneOf, text } from '../../models/codecs/combinators.js'
import { badInput } from '../../models/failure.js'
import { fraction } from '../api/numbers.js'
import type { RunOptions } from '../api/options.js'
import { objectiveFields, optimizeFields, type OptimizeOptions } from '../api/optimize.js'

const FORMATS = ['html', 'markdown', 'csv', 'json'] as const
export type ReportFormat = (typeof FORMATS)[number]

/** `maxSeconds` limits the whole report. `relError` and `paths` apply to the answers; the charts are rougher. */
export interface ReportOptions extends RunOptions {
  /** The probability of ruin to meet, by default 0.005; or the mean that a spatial functional should have. */
  readonly target?: number | undefined
  /** With these, a section gives the result of `optimize`. A cost, or a quantity by name, is optimised under `target`. */
  readonly vary?: OptimizeOptions['vary'] | undefined
  readonly cost?: OptimizeOptions['cost']
  readonly minimize?: OptimizeOptions['minimize']
  readonly maximize?: OptimizeOptions['maximize']
  readonly title?: string | undefined
  /** Default: by the ending of `output`, or else `html`. */
  readonly format?: ReportFormat | undefined
  /** A file to write. */
  readonly output?: string | undefined
  /** Adds a section with the verdicts of `verify`. */
  readonly verify?: boolean | undefined
}

export const DEFAULT_TARGET = 0.005

export const reportFields = {
  ...optimizeFields,
  ...objectiveFields,
  target: fraction,
  title: text,
  format: oneOf('format', FORMATS),
  output: text,
  verify: flag,
}

const ENDINGS: Readonly<Record<string, ReportFormat>> = {
  '': 'html',
  '.html': 'html',
  '.htm': 'html',
  '.md': 'markdown',
  '.markdown': 'markdown',
  '.csv': 'csv',
  '.json': 'json',
}

export function formatOf({ format, output = '' }: ReportOptions): ReportFormat {
  const found = format ?? (ENDINGS[extname(output).toLowerCase()] as ReportFormat | undefined)
  if (found) return found
  const message = `output: expected a name that ends in .html, .md, .csv or .json, found ${output}. For a PDF, print the HTML file from a browser`
  throw badInput(message)
}

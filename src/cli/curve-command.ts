import { extname } from 'node:path'
import { type Command, Option } from 'commander'
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { type AnyModel, asRisk } from '../../models/any-model.js'
import { badInput, type Failure, orThrow, toFailure } from '../../models/failure.js'
import { AXES, type Axis } from '../../sensitivity/quantities/axes.js'
import type { RunOptions } from '../api/options.js'
import { type ProfileResult, ruinCurve, ruinDeficit, ruinTime } from '../api/profiles.js'
import { sourcesOf } from '../files/load-model.js'
import { count, intervalText, percent, withError } from '../format.js'
import { commaList, numeric, type SharedFlags, withExamples, withRunFlags } from './flags.js'
import { DEFAULT_POINTS, type GridFlags, gridOf } from './curve-grid.js'
import { perform } from './perform.js'
import { modelCommand, table } from './ruin-commands.js'

const FORMATS = ['table', 'csv', 'json', 'svg'] as const
type Format = (typeof FORMATS)[number]

interface CurveFlags extends GridFlags {
  readonly over: Axis
  readonly format?: Format
  readonly output?: string
}

type Curve = ProfileResult & { readonly over: Axis }
type Measure = (
  grid: number[],
  options: RunOptions,
) => (model: AnyModel) => TaskEither<Failure, ProfileResult>

const MEASURES: Readonly<Record<Axis, Measure>> = {
  capital: (capitals, options) => ruinCurve({ ...options, capitals }),
  horizon: (horizons, options) => ruinCurve({ ...options, horizons }),
  time: (times, options) => ruinTime({ ...options, times }),
  deficit: (deficits, options) => ruinDeficit({ ...options, deficits }),
}

function formatOf({ format, output, json }: CurveFlags & SharedFlags): Format {
  if (output === undefined) {
    if (json && format && format !== 'json')
      throw badInput(`--json: it cannot be printed beside --format ${format}`)
    return format ?? (json ? 'json' : 'table')
  }
  const found = format ?? FORMATS.find((name) => extname(output).toLowerCase() === `.${name}`)
  if (found) return found
  throw badInput(`--output: expected a name that ends in .csv, .json or .svg, or a --format; found ${output}`)
}

const curveTable = ({ over, points, confidence }: Curve): string =>
  table([
    [
      AXES[over].x,
      AXES[over].y,
      points.some(({ standardError }) => standardError > 0) ? `${percent(confidence)} interval` : 'Bounds',
    ],
    ...points.map((point) => [count(point.at), withError(point), intervalText(point)]),
  ])

async function rendered(curve: Curve, format: Format): Promise<string> {
  if (format === 'table') return `${curveTable(curve)}\n`
  if (format === 'json') return `${JSON.stringify(curve, null, 2)}\n`
  return format === 'csv'
    ? (await import('../report/render/csv.js')).pointsCsv(curve.over, curve.points)
    : (await import('../report/render/curve-chart.js')).curveSvg(curve.over, curve.points)
}

async function run(file: string, flags: CurveFlags & SharedFlags): Promise<void> {
  const { over, at, from, to, points, output, format: named, ...shared } = flags
  const format = formatOf({ over, format: named, output, json: shared.json })
  let text = ''
  const measure = async (options: RunOptions, model: AnyModel): Promise<E.Either<Failure, Curve>> => {
    const grid = gridOf(over, { at, from, to, points }, orThrow(asRisk('curve', model)))
    const files = output === undefined ? undefined : { output, ...(await import('../files/write-file.js')) }
    await files?.checkOutput(files.output, sourcesOf(model))
    const result = await MEASURES[over](grid, options)(model)()
    if (E.isLeft(result)) return result
    const curve = { over, ...result.right }
    text = await rendered(curve, format)
    await files?.writeAtomically(files.output, text)
    return E.right(curve)
  }
  await perform(
    (options: RunOptions) => (model) => () =>
      measure(options, model).catch((error: unknown) => E.left(toFailure(error))),
    // The byte-order mark is for a file, and a line feed follows whatever is printed.
    () => (output === undefined ? text.replace(/^\ufeff/, '').replace(/\n$/, '') : `Wrote ${output}.`),
  )(file, { ...shared, json: shared.json ?? (format === 'json' && output === undefined) })
}

export function addCurveCommand(program: Command): void {
  const command = modelCommand(
    program,
    'curve',
    'ψ by capital or horizon, or the law of the time or the deficit of ruin',
  )
    .addOption(new Option('--over <axis>', 'what varies').choices(Object.keys(AXES)).default('capital'))
    .addOption(
      new Option('--at <list>', 'the points, separated by commas')
        .argParser((text, before: readonly number[] = []) => [...before, ...commaList(text).map(numeric)])
        .conflicts(['from', 'to', 'points']),
    )
    .option('--from <x>', 'the first of evenly spaced points (default: one step above 0)', numeric)
    .option('--to <x>', "the last of them (default: by the model's own scale)", numeric)
    .option('--points <count>', `their number (default: ${DEFAULT_POINTS})`, numeric)
    .option('-o, --output <file>', 'the file to write: .csv, .json or .svg (default: print)')
    .addOption(new Option('--format <name>', "(default: by the file's ending, or a table)").choices(FORMATS))
  withExamples(withRunFlags(command), [
    'curve model.yaml --over capital -o curve.svg',
    'curve model.yaml --over horizon --at 1,5,10',
    'curve model.yaml --over deficit --to 500 --points 10 --format csv',
  ]).action(run)
}

/** The page's figures, each by the function behind the command of that name. */
import { exception } from '../../../models/failure.js'
import { parameterAt } from '../../../models/parameters.js'
import { normalInterval } from '../../../sensitivity/core/precision.js'
import { calibrate } from '../../api/calibrate.js'
import { estimate } from '../../api/estimate.js'
import { DEFAULTS, type RunOptions } from '../../api/options.js'
import { ruinCurve } from '../../api/profiles.js'
import type { Estimate } from '../../api/results.js'
import { sensitivity } from '../../api/sensitivity.js'
import { toPromise } from '../../api/task.js'
import { count, percent, type Uncertain } from '../../format.js'
import { nameOfPath, rankedElasticities } from '../../report/sections/elasticities.js'
import { amount, briefly, chance, type Format, range, ruinChance } from '../../report/words.js'
import type { Answers, Figure, Input, Judged, Question, Worded } from '../protocol.js'
import { modelOf } from './scenario.js'

export interface Watch {
  readonly signal: AbortSignal
  readonly tell: (soFar: Worded) => void
}

const MOST_SECONDS = 30
const FOR_CHARTS = { relError: 0.02, maxSeconds: 15 }
const POINTS = 16
const digitsOf = (format: Format): number => (format === chance ? 3 : 6)

function rangeOf(format: Format, estimate: Uncertain & Pick<Estimate, 'paths'>): string {
  const ends = range(format, estimate)
  if (estimate.paths > 0)
    return `${percent(DEFAULTS.confidence)} interval ${ends}, ${count(estimate.paths)} paths`
  // The report's words for bounds that agree would claim more digits than the page shows.
  return /^(exact|good to)/.test(ends) ? `Solved, shown to ${digitsOf(format)} digits` : `Bounds: ${ends}`
}

const watched = (format: Format, { signal, tell }: Watch): RunOptions => ({
  signal,
  maxSeconds: MOST_SECONDS,
  onProgress: ({ value, standardError, paths }) => {
    // Until a path has shown some spread, there is no interval to give.
    if (!(standardError > 0 && standardError < Infinity)) return
    const interval = normalInterval(value, standardError, DEFAULTS.confidence)
    const soFar = { value, standardError, interval, paths }
    tell({ text: briefly(format, soFar), range: rangeOf(format, soFar) })
  },
})

function figureOf(result: Estimate & Pick<Judged, 'warnings'>, format: Format = amount): Figure {
  const { value, standardError, interval, method, paths, converged, warnings } = result
  const text = briefly(format, result, digitsOf(format))
  return {
    value,
    standardError,
    interval,
    method,
    paths,
    converged,
    warnings,
    text,
    range: rangeOf(format, result),
  }
}

export async function ruin(question: Question, watch: Watch): Promise<Figure> {
  const model = modelOf(question)
  const result = await toPromise(estimate(watched(chance, watch))(model))
  return { ...figureOf(result, chance), text: ruinChance(model, result) }
}

export const valueAtRisk = async (question: Question, watch: Watch): Promise<Figure> =>
  figureOf(
    await toPromise(
      estimate({ ...watched(amount, watch), of: 'var', level: question.level })(modelOf(question)),
    ),
  )

export const solve = async ({ path, target, ...source }: Input<'solve'>, watch: Watch): Promise<Figure> =>
  figureOf(await toPromise(calibrate({ ...watched(amount, watch), for: path, target })(modelOf(source))))

export const capital = (question: Question, watch: Watch): Promise<Figure> =>
  solve({ ...question, path: 'capital' }, watch)

export const premium = (question: Question, watch: Watch): Promise<Figure> =>
  solve(
    { ...question, path: parameterAt(modelOf(question), 'premium.rate') ? 'premium.rate' : 'premium' },
    watch,
  )

/** A path counts layers and reinstatements from 0, and the controls count them from 1. */
const countedFromOne = (name: string): string =>
  name.replace(
    /(?:reinsurance: )?(layer|reinstatement)s\.(\d+)(\.?)/g,
    (_, noun: string, index: string, dot: string) => `${noun} ${Number(index) + 1}${dot && ': '}`,
  )

export async function elasticities(question: Question, { signal }: Watch): Promise<Answers['elasticities']> {
  const model = modelOf(question)
  const result = await toPromise(sensitivity({ ...FOR_CHARTS, signal })(model))
  const rows = rankedElasticities(model, result).map((row) => ({
    ...row,
    name: countedFromOne(nameOfPath(model, row.parameter)),
  }))
  return { rows, converged: rows.every(({ converged }) => converged), warnings: result.warnings }
}

export async function curve(
  { needed = 0, ...question }: Input<'curve'>,
  { signal }: Watch,
): Promise<Answers['curve']> {
  const model = modelOf(question)
  const most = 1.5 * Math.max(model.capital, needed)
  if (most === 0) throw exception('method', 'the capital is 0, and no other capital gives the chart a scale')
  const capitals = Array.from({ length: POINTS }, (_, i) => (most * i) / (POINTS - 1))
  const { points, converged, warnings } = await toPromise(
    ruinCurve({ ...FOR_CHARTS, signal, capitals })(model),
  )
  return { points, converged, warnings }
}

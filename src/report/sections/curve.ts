/** ψ against the capital. */
import * as E from 'fp-ts/lib/Either.js'
import { orThrow } from '../../../models/failure.js'
import { isRuinImpossible, type Model } from '../../../models/model.js'
import { withParameter } from '../../../models/parameters.js'
import { approximations, isBoundByHorizon } from '../../../sensitivity/approximations.js'
import { planFor } from '../../../sensitivity/methods.js'
import { recursion } from '../../../sensitivity/methods/recursion.js'
import type { Interval } from '../../../sensitivity/core/precision.js'
import { estimate } from '../../api/estimate.js'
import { type ProfileResult, ruinCurve } from '../../api/profiles.js'
import { marked } from '../../format.js'
import { estimateLine, note, type Section, type Series, unavailable } from '../blocks.js'
import { BLURRED } from '../runs.js'
import { type Attempted, CHART_PATHS, figuresOf, RUIN, type Study } from '../study.js'
import { amount, chance, errorSource, range, ruinChance, sentence } from '../words.js'
import { knownError } from '../data-error/data-error.js'

const POINTS = 21
/** Where the capital and the one for the target differ by more, the axis is logarithmic. */
const WIDEST_LINEAR = 10

async function gridFor(study: Study): Promise<{ readonly capitals: number[]; readonly isLog: boolean }> {
  const question = study.question('capital')
  const needed = question && figuresOf(await study.answer(question))?.value
  const marks = [study.valueOf('capital') ?? 0, needed ?? 0].filter((capital) => capital > 0)
  if (marks.length === 0) throw unavailable('the capital is 0, and no other capital gives the chart a scale')
  const [least, most] = [Math.min(...marks), Math.max(...marks)]
  const isLog = most > WIDEST_LINEAR * least
  const at = (share: number): number =>
    isLog ? (least / 4) * ((8 * most) / least) ** share : 1.5 * most * share
  return { capitals: Array.from({ length: POINTS }, (_, i) => at(i / (POINTS - 1))), isLog }
}

const ROUGH_BOUNDS = { derivatives: [], relError: 0.2 }

/** An exponential bound where there is one, and otherwise, around a simulated curve, the recursion's two if they come cheap. */
async function boundsOn(study: Study, models: readonly Model[], isSimulated: boolean): Promise<Series[]> {
  const line = (values: readonly number[], name?: string): Series => ({
    ...(name && { name }),
    mark: 'dashes',
    colour: 2,
    points: values.map((y, i) => ({ x: models[i].capital, y })),
  })
  const lundberg = models.map((model) => approximations(model).lundbergBound ?? NaN)
  if (lundberg.some(Number.isFinite))
    return [
      line(lundberg, models.some(isBoundByHorizon) ? 'Finite-horizon upper bound' : "Lundberg's upper bound"),
    ]
  const isCheap = (model: Model): boolean =>
    recursion.suits?.(model, ROUGH_BOUNDS, () => planFor(recursion, model, ROUGH_BOUNDS)) === true
  if (!isSimulated || !models.every(isCheap)) return []
  const intervals: Interval[] = []
  for (const model of models) {
    const bounded = await study.run(
      (options) => estimate({ ...options, method: 'recursion', relError: ROUGH_BOUNDS.relError })(model),
      'bounds',
    )
    if (E.isLeft(bounded)) return []
    intervals.push(bounded.right.interval)
  }
  const [lows, highs] = [0, 1].map((end) => intervals.map((interval) => interval[end]))
  return [line(lows, 'Guaranteed bounds'), line(highs)]
}

async function dataBand(study: Study, capitals: readonly number[]): Promise<Series[]> {
  const error = await knownError(study, RUIN)
  if (!error) return []
  const edge = (end: number): Promise<Attempted<ProfileResult>> =>
    study.sketch(
      (options) => ruinCurve({ ...options, capitals })(error.ends[end]),
      `band/${end}`,
      CHART_PATHS,
      () => true,
    )
  const [low, high] = [await edge(0), await edge(1)]
  if (E.isLeft(low) || E.isLeft(high)) return []
  const points = low.right.points.map(({ at, value }, i) => ({
    x: at,
    y: value,
    interval: [value, high.right.points[i].value] as const,
  }))
  const converged = low.right.converged && high.right.converged && !study.isShortAmong(`${RUIN.key}/`)
  return [{ name: marked('Range from the data', { converged }), mark: 'band', colour: 1, points }]
}

export const curve: Section = {
  key: 'curve',
  title: 'Ruin against capital',
  build: async (study) => {
    const { capitals, isLog } = await gridFor(study)
    const { points, warnings, paths, converged } = orThrow(
      await study.sketch(
        (options) => ruinCurve({ ...options, capitals })(study.model),
        'curve',
        CHART_PATHS,
        (pilot) => pilot.points.every(({ value, standardError }) => standardError <= BLURRED * value),
      ),
    )
    const models = capitals.map((capital) => orThrow(withParameter('capital', capital)(study.model)))
    if (models.every(isRuinImpossible)) throw unavailable('ruin is impossible at every capital')
    const said = points.map((point, i) => ruinChance(models[i], { ...point, converged }))
    if (points.every(({ value }) => value === points[0].value))
      throw unavailable(`the probability of ruin is ${said[0]} at every capital`)
    const now = figuresOf(await study.answer(RUIN))
    const here = now ? [{ x: study.valueOf('capital') ?? NaN, y: now.value }] : []
    const series: Series[] = [
      ...(await dataBand(study, capitals)),
      ...(await boundsOn(study, models, paths > 0)),
      estimateLine(marked(`Estimate, with its range ${errorSource(points)}`, { converged }), points),
      { name: marked('Now', now ?? {}), mark: 'dots', colour: 3, points: here },
    ]
    const least = Math.min(study.target, ...points.map(({ value }) => value || 1))
    const doubts = warnings.filter((warning) => !study.model.warnings.includes(warning))
    return {
      blocks: [
        {
          kind: 'chart',
          caption:
            'The probability of ruin at each capital, on a logarithmic scale, with the premium unchanged.',
          chart: {
            x: { label: 'Capital', isLog },
            y: { label: 'Probability of ruin', isLog: true, unit: 'probability', domain: [least / 5, 1] },
            series,
            level: { name: 'Target', y: study.target },
          },
          table: {
            header: ['Capital', 'Probability of ruin', `Range ${errorSource(points)}`],
            rows: points.map((point, i) => [amount(point.at), said[i], range(chance, point)]),
          },
        },
        ...doubts.map((doubt) => note(sentence(doubt))),
      ],
      figures: points,
    }
  },
}

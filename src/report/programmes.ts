/** Profit against capital, for the programmes that an optimisation tried. */
import * as E from 'fp-ts/lib/Either.js'
import { buildModel, hasHorizon, type Model } from '../../models/model.js'
import { type Box, boxFor, byPath, modelIn } from '../../optimizers/constrained/box.js'
import { DEFAULT_LEVEL } from '../../sensitivity/quantities/value-at-risk.js'
import { estimate } from '../api/estimate.js'
import type { OptimizeResult } from '../api/optimize.js'
import type { Estimate } from '../api/results.js'
import { percent } from '../format.js'
import { type ChartPoint, type Content, text } from './blocks.js'
import { BLURRED } from './runs.js'
import { figuresOf, type Study } from './study.js'
import { amount, briefly } from './words.js'

type Terms = OptimizeResult['solution']

interface Programme {
  readonly at: Terms
  readonly profit: Estimate
  readonly capital: Estimate
}

const [MOST_TRIED, PATHS] = [12, 16384]
/** Terms that differ by less than this share of their ranges are one programme. */
const ALIKE = 0.02

const pointOf = (box: Box, at: Terms): number[] => box.map(({ path, toLine }) => toLine(at[path]))

/** A search crowds round its optimum, so each programme taken is the one farthest from those before it. */
export function thinned(box: Box, tried: readonly Terms[], marked: readonly Terms[]): Terms[] {
  const apart = (a: Terms, b: Terms): number =>
    Math.hypot(
      ...box.map(({ path, toLine, low, high }) => (toLine(a[path]) - toLine(b[path])) / (high - low)),
    )
  const taken: Terms[] = []
  while (taken.length < MOST_TRIED) {
    const gaps = tried.map((at) => Math.min(...[...marked, ...taken].map((other) => apart(at, other))))
    const widest = Math.max(...gaps)
    if (!(widest > ALIKE)) break
    taken.push(tried[gaps.indexOf(widest)])
  }
  return taken
}

/** All programmes share a seed, so that noise moves them together. */
async function measured(study: Study, at: Terms, given: Model): Promise<Programme | undefined> {
  const model = hasHorizon(given) ? given : buildModel({ ...given.spec, horizon: 1 })
  const isSharp = ({ value, standardError }: Estimate): boolean =>
    standardError <= BLURRED * Math.max(Math.abs(value), model.capital)
  const sketch = async (of: string): Promise<Estimate | null> =>
    figuresOf(
      await study.sketch((options) => estimate({ ...options, of })(model), 'programmes', PATHS, isSharp),
    )
  const profit = await sketch('profit')
  const capital = profit && (await sketch('var'))
  return profit && capital ? { at, profit, capital } : undefined
}

const placed = ({ profit, capital }: Programme): ChartPoint => ({ x: capital.value, y: profit.value })

/** Nothing, unless a treaty's terms vary. */
export async function programmes(study: Study, result: OptimizeResult): Promise<Content> {
  const box = boxFor(study.model, study.options.vary ?? {})
  if (!box.some(({ parameter }) => (parameter.within?.own ?? parameter).part === 'reinsurance'))
    return { blocks: [] }
  const withTerms = async (at: Terms): Promise<Programme | undefined> => {
    const model = modelIn(box, study.model, pointOf(box, at))
    return E.isRight(model) ? measured(study, at, model.right) : undefined
  }
  const now = byPath(
    box,
    box.map(({ parameter }) => parameter.value),
  )
  const [present, best] = [await measured(study, now, study.model), await withTerms(result.solution)]
  if (!present || !best)
    return { blocks: [text('There is no chart of profit against capital: they could not be estimated.')] }
  const trace = result.trace.map(({ at }) => at)
  const start = byPath(
    box,
    box.map(({ fromLine, start }) => fromLine(start)),
  )
  const tried: Programme[] = []
  for (const at of thinned(box, trace, [start, result.solution])) {
    const one = await withTerms(at)
    if (one) tried.push(one)
  }
  tried.sort((a, b) => a.capital.value - b.capital.value)
  const groups = [
    { name: 'Tried', colour: 5, members: tried },
    { name: 'Present', colour: 1, members: [present] },
    { name: result.converged ? 'Best' : 'Where the search ended', colour: 0, members: [best] },
  ].filter(({ members }) => members.length > 0)
  return {
    blocks: [
      {
        kind: 'chart',
        caption: `Expected profit against the capital needed${hasHorizon(study.model) ? '' : ' for one unit of time'}, for some of the programmes tried. Higher and further left is better. The figures are rough, and not every programme meets the target.`,
        chart: {
          x: { label: `Capital: value at risk at ${percent(DEFAULT_LEVEL)}` },
          y: { label: 'Expected profit' },
          series: groups.map(({ name, colour, members }) => ({
            name,
            colour,
            mark: 'dots',
            points: members.map(placed),
          })),
        },
        table: {
          header: ['Programme', ...box.map(({ path }) => path), 'Expected profit', 'Value at risk'],
          rows: groups
            .toReversed()
            .flatMap(({ name, members }) =>
              members.map(({ at, profit, capital }) => [
                name,
                ...box.map(({ path }) => amount(at[path], 0, 3)),
                briefly(amount, profit),
                briefly(amount, capital),
              ]),
            ),
        },
      },
    ],
    figures: { programmes: { present, best, tried } },
  }
}

/** What ruin looks like. */
import * as E from 'fp-ts/lib/Either.js'
import { orThrow } from '../../../models/failure.js'
import { hasHorizon, type Model } from '../../../models/model.js'
import { type RuinPath, ruinPaths } from '../../../sensitivity/sampling/ruin-paths.js'
import { largeDeviations } from '../../api/large-deviations.js'
import type { RunOptions } from '../../api/options.js'
import { type ChartPoint, type Section, type Series, text } from '../blocks.js'
import { amount } from '../words.js'

const PATHS = 4
const MOST_STRETCHES = 250

/** Keeps the ends, and the highest and lowest corner of each stretch, so that no large claim is lost. */
function thinned(path: RuinPath): ChartPoint[] {
  const size = Math.ceil(path.length / MOST_STRETCHES)
  const kept = new Set([0, path.length - 2, path.length - 1])
  for (let from = 0; from < path.length; from += size) {
    const reserves = path.slice(from, from + size).map(({ reserve }) => reserve)
    for (const extreme of [Math.min(...reserves), Math.max(...reserves)])
      kept.add(from + reserves.indexOf(extreme))
  }
  return [...kept].sort((a, b) => a - b).map((i) => ({ x: path[i].time, y: path[i].reserve }))
}

/** It belongs to the limit of many small claims, and to no horizon. */
function mostLikely(model: Model): Series[] {
  const limit = hasHorizon(model) || model.capital === 0 ? undefined : largeDeviations(model)
  if (!limit || E.isLeft(limit)) return []
  const points = limit.right.mostLikelyPath.map(({ time, reserve }) => ({ x: time, y: reserve }))
  return [{ name: 'Most likely path, were claims many and small', mark: 'dashes', colour: PATHS, points }]
}

export const paths: Section = {
  key: 'paths',
  title: 'Paths to ruin',
  build: async (study) => {
    const { model, options } = study
    const draw =
      ({ seed = options.seed }: RunOptions) =>
      async () =>
        E.right(ruinPaths(model, PATHS, seed))
    const drawn = orThrow(await study.run(draw, 'paths'))
    const endings = drawn.paths.map((path) => {
      const [before, { time, reserve }] = path.slice(-2)
      return { time, lastClaim: before.reserve - reserve, deficit: -reserve }
    })
    const lines = drawn.paths.map(thinned)
    const likeliest = mostLikely(model)
    const top = Math.max(...lines.flat().map(({ y }) => y))
    const deepest = Math.max(...endings.map(({ deficit }) => deficit))
    const isLimited =
      drawn.until < (study.valueOf('horizon') ?? Infinity) &&
      endings.some(({ time }) => time > drawn.until / 100)
    return {
      blocks: [
        text(
          `Simulated futures of the reserve, drawn from among those that end in ruin${isLimited ? ` by time ${amount(drawn.until, 0, 2)}` : ''}. They show how ruin comes about, not how often.`,
        ),
        {
          kind: 'chart',
          caption: `Each colour is one future.${deepest > top / 3 ? ' The deepest falls run off the chart.' : ''}`,
          chart: {
            x: { label: model.spec.fit ? 'Years' : 'Time' },
            y: { label: 'Reserve', domain: [-Math.min(deepest, top / 3), top] },
            series: [
              ...lines.map((points, colour): Series => ({ mark: 'line', colour, points })),
              ...likeliest,
            ],
            level: { name: 'Ruin', y: 0 },
          },
          table: {
            header: ['Time of ruin', 'Last claim', 'Deficit'],
            rows: endings.map((ending) => Object.values(ending).map((value) => amount(value, 0, 3))),
          },
        },
      ],
      figures: endings,
    }
  },
}

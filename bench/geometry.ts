// The cost of a Voronoi cell and of a cluster's grain, and of each way to differentiate. Run: npm run bench:geometry
import { orThrow } from '../models/failure.js'
import { parseGeometry } from '../models/geometry/build.js'
import type { SpatialModel } from '../models/geometry/model.js'
import { poissonProcess } from '../models/geometry/process.js'
import { stream } from '../models/random/stream.js'
import { runChunk } from '../sensitivity/core/chunks.js'
import { MomentsMonoid } from '../sensitivity/core/moments.js'
import { estimateFrom } from '../sensitivity/core/sample-estimate.js'
import { chooseSpatial } from '../sensitivity/spatial/methods.js'
import { HARDWARE, markdown } from './timing.js'

const cell = (dimension: number, functional: string, more = {}): SpatialModel =>
  orThrow(parseGeometry({ geometry: 'voronoi', intensity: 1, dimension, functional, ...more }))

const grains = (dimension: number, intensity: number, functional: string, more = {}): SpatialModel => {
  const radius = { law: 'constant', value: 0.5 }
  return orThrow(parseGeometry({ geometry: 'boolean', intensity, dimension, radius, functional, ...more }))
}

/** Processor time, which other programs disturb less than they do the clock. */
function seconds(): number {
  const { user, system } = process.cpuUsage()
  return (user + system) / 1e6
}

/** Seconds for each path, and the relative variance of the last output, after a warm-up. */
function time(
  model: SpatialModel,
  method: string,
  orders: readonly number[],
  budget: number,
): readonly [number, number] {
  const { estimator } = orThrow(chooseSpatial(method, model, orders))
  const runFor = (limit: number): readonly [number, number] => {
    const start = seconds()
    let moments = MomentsMonoid.empty
    for (let chunk = 0; seconds() - start < limit; chunk++)
      moments = MomentsMonoid.concat(moments, runChunk(estimator, 'bench', chunk, Infinity))
    const { paths, values, standardErrors } = estimateFrom(estimator, moments)
    return [(seconds() - start) / paths, paths * (standardErrors[orders.length] / values[orders.length]) ** 2]
  }
  runFor(budget / 2)
  return runFor(budget)
}

const short = (x: number): string => String(Number(x.toPrecision(2)))

function cells(): string {
  const row = (name: string, model: SpatialModel): string[] => [
    name,
    short(1e6 * time(model, 'crude', [], 1)[0]),
  ]
  return markdown([
    ['Voronoi cell', 'µs'],
    row('2 dimensions', cell(2, 'area')),
    row('3 dimensions', cell(3, 'volume')),
  ])
}

/** Near the threshold, one run has clusters of every size. */
function clusters(): string {
  const decades = [1, 2, 3, 4]
  const row = (dimension: number, intensity: number): string[] => {
    const { functional } = grains(dimension, intensity, 'clusterSize', { clusterLimit: 300_000 })
    const [start, random] = [poissonProcess(functional, intensity), stream('bench')]
    const totals = Array.from({ length: 6 }, () => ({ grains: 0, seconds: 0 }))
    while (totals[4].grains < 200_000) {
      const before = seconds()
      const { value } = functional.evaluate(start(random))
      const total = totals[Math.floor(Math.log10(Math.max(1, value)))]
      total.grains += value
      total.seconds += seconds() - before
    }
    return [
      `${dimension} dimensions`,
      ...decades.map((k) => short((1e6 * totals[k].seconds) / totals[k].grains)),
    ]
  }
  return markdown([
    ['µs a grain, in clusters of', ...decades.map((k) => `${10 ** k} to ${10 ** (k + 1) - 1}`)],
    row(2, 1.36),
    row(3, 0.635),
  ])
}

function methods(): string {
  const cases: readonly (readonly [string, SpatialModel])[] = [
    ['Covered', grains(2, 0.4, 'covered')],
    ['Lone grain', grains(2, 0.1, 'clusterSize', { equals: 1 })],
    ['Cluster size', grains(2, 0.7, 'clusterSize')],
    ['Area', cell(2, 'area')],
    ['Area ≤ 1', cell(2, 'area', { atMost: 1 })],
    ['Volume', cell(3, 'volume')],
  ]
  const anyOrder = ['asmussen-rubinstein', 'virtual-rpa', 'phantom-rpa', 'phantom-rpa-distinct']
  const row = (method: string, order: number): string[] => [
    `\`${method}\``,
    String(order),
    ...cases.map(([, model]) => {
      const [perPath, variance] = time(model, method, [order], 0.3)
      return short(1e3 * perPath * variance * 1e4)
    }),
  ]
  return markdown([
    ['ms to a 1 % standard error', 'Order', ...cases.map(([name]) => name)],
    ...[...anyOrder, 'pivotal-count', 'pivotal-volume'].map((method) => row(method, 1)),
    ...anyOrder.map((method) => row(method, 2)),
  ])
}

console.log([HARDWARE, cells(), clusters(), methods()].join('\n\n'))

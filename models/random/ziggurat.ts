/** Exponential and normal variates by Marsaglia and Tsang's ziggurat, with 256 layers of equal area. */
import type { Sampler } from './sampler.js'
import type { Random } from './stream.js'

const LAYERS = 256

interface Ziggurat {
  readonly edges: Float64Array
  readonly heights: Float64Array
}

function build(
  base: number,
  area: number,
  f: (x: number) => number,
  inverse: (y: number) => number,
): Ziggurat {
  const edges = new Float64Array(LAYERS + 1)
  edges[0] = area / f(base)
  edges[1] = base
  for (let i = 2; i < LAYERS; i++) edges[i] = inverse(f(edges[i - 1]) + area / edges[i - 1])
  return { edges, heights: edges.map(f) }
}

const EXPONENTIAL = build(
  7.69711747013105,
  0.003949659822581557,
  (x) => Math.exp(-x),
  (y) => -Math.log(y),
)
const NORMAL = build(
  3.654152885361009,
  0.004928673233974655,
  (x) => Math.exp(-0.5 * x * x),
  (y) => Math.sqrt(-2 * Math.log(y)),
)
const EXPONENTIAL_EDGES = EXPONENTIAL.edges
const NORMAL_EDGES = NORMAL.edges

const isUnder = ({ heights }: Ziggurat, layer: number, height: number, random: Random): boolean =>
  heights[layer] + random.uniform() * (heights[layer + 1] - heights[layer]) < height

function exponentialAtEdge(random: Random, layer: number, x: number): number {
  if (layer === 0) return EXPONENTIAL_EDGES[1] - Math.log(random.uniform())
  return isUnder(EXPONENTIAL, layer, Math.exp(-x), random) ? x : exponential(random)
}

// The unary plus before each rare call tells V8 that it gives a number; without it, every variate is boxed.

/** An exponential variate with mean 1. */
export function exponential(random: Random): number {
  const bits = random.bits()
  const layer = bits & 255
  const x = ((bits >>> 8) + 0.5) * 2 ** -24 * EXPONENTIAL_EDGES[layer]
  return x < EXPONENTIAL_EDGES[layer + 1] ? x : +exponentialAtEdge(random, layer, x)
}

export const exponentials =
  (mean: number): Sampler =>
  (random, out) => {
    for (let i = 0; i < out.length; i++) out[i] = mean * exponential(random)
  }

function normalAtEdge(random: Random, layer: number, x: number): number {
  if (layer > 0) return isUnder(NORMAL, layer, Math.exp(-0.5 * x * x), random) ? x : normal(random)
  const base = NORMAL_EDGES[1]
  for (;;) {
    const excess = exponential(random) / base
    if (2 * exponential(random) > excess * excess) return Math.sign(x) * (base + excess)
  }
}

/** A standard normal variate. */
export function normal(random: Random): number {
  const bits = random.bits()
  const layer = bits & 255
  const x = ((bits >> 8) + 0.5) * 2 ** -23 * NORMAL_EDGES[layer]
  return Math.abs(x) < NORMAL_EDGES[layer + 1] ? x : +normalAtEdge(random, layer, x)
}

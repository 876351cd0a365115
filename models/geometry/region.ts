/** Closed balls and boxes in d dimensions, of which stopping sets are made. */
import type { Random } from '../random/stream.js'
import { normal } from '../random/ziggurat.js'

export type Position = readonly number[]

export interface Ball {
  readonly centre: Position
  readonly radius: number
}

export interface Box {
  readonly low: Position
  readonly high: Position
}

export type Region = Ball | Box

/** A stopping set often ends at a point, which rounding must not put outside it. */
const SLACK = 1e-10

export const isBall = (region: Region): region is Ball => 'radius' in region

export const origin = (dimension: number): Position => Array.from({ length: dimension }, () => 0)

export const unitBallVolume = (dimension: number): number =>
  dimension < 2 ? dimension + 1 : ((2 * Math.PI) / dimension) * unitBallVolume(dimension - 2)

/** x^(1/dimension), without the cost of a general power in the usual dimensions. */
export const root = (x: number, dimension: number): number =>
  dimension === 2 ? Math.sqrt(x) : dimension === 3 ? Math.cbrt(x) : x ** (1 / dimension)

export function squaredDistance(a: Position, b: Position): number {
  let sum = 0
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i])
  return sum
}

export function contains(region: Region, position: Position): boolean {
  if (isBall(region))
    return squaredDistance(region.centre, position) <= region.radius * region.radius * (1 + SLACK)
  const { low, high } = region
  for (let i = 0; i < low.length; i++) {
    const slack = SLACK * (high[i] - low[i])
    if (position[i] < low[i] - slack || position[i] > high[i] + slack) return false
  }
  return true
}

export function volume(region: Region): number {
  if (!isBall(region)) return region.low.reduce((product, low, i) => product * (region.high[i] - low), 1)
  return region.centre.reduce((product) => product * region.radius, unitBallVolume(region.centre.length))
}

/** No point of the region lies further from the origin. */
export function reach(region: Region): number {
  let sum = 0
  if (isBall(region)) for (const x of region.centre) sum += x * x
  else for (let i = 0; i < region.low.length; i++) sum += Math.max(-region.low[i], region.high[i]) ** 2
  return (Math.sqrt(sum) + (isBall(region) ? region.radius : 0)) * (1 + 4 * SLACK)
}

export const bounds = (region: Region): Box =>
  isBall(region)
    ? { low: region.centre.map((x) => x - region.radius), high: region.centre.map((x) => x + region.radius) }
    : region

/** The least box that holds all of one or more regions. */
export const boundsOfAll = (regions: readonly Region[]): Box =>
  regions.map(bounds).reduce((a, b) => ({
    low: a.low.map((x, i) => Math.min(x, b.low[i])),
    high: a.high.map((x, i) => Math.max(x, b.high[i])),
  }))

/** A uniform position at a given distance from the origin. */
export function onSphere(dimension: number, distance: number, random: Random): number[] {
  const position = new Array<number>(dimension)
  let sum = 0
  for (let i = 0; i < dimension; i++) {
    const x = normal(random)
    position[i] = x
    sum += x * x
  }
  const factor = distance / Math.sqrt(sum)
  for (let i = 0; i < dimension; i++) position[i] *= factor
  return position
}

export function uniformIn(region: Region, random: Random): Position {
  if (!isBall(region)) return region.low.map((low, i) => low + random.uniform() * (region.high[i] - low))
  const { centre, radius } = region
  const position = onSphere(centre.length, radius * root(random.uniform(), centre.length), random)
  for (let i = 0; i < centre.length; i++) position[i] += centre[i]
  return position
}

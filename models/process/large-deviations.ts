/**
 * Ganesh, Macci and Torrisi's limit of many small claims: ε times the size and the delay, at 1/ε times the rate.
 * Then ε log ψ → −∫₀ᵘ γ(b(x)) dx, where γ(c) is the adjustment coefficient at premium c, and ruin most likely
 * follows g′ = b(g) − Λ′(γ(b(g))), with Λ(θ) = λ(κ(θ) − 1). Their (22) has γ(g) for γ(b(g)). Delays do not enter.
 */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import type { Model } from '../model.js'
import { positiveRoot } from '../numerics/roots.js'
import { ruleOf } from './dynamics.js'
import { driftAt, localMeasure, type Measure, measureAt } from './measure.js'
import { leastPremium } from './premium.js'

export interface PathPoint {
  readonly time: number
  readonly reserve: number
}

/** Gauss's rule of three points on [0, 1]. */
const GAUSS = [-1, 0, 1].map((side) => ({
  at: 0.5 + side * Math.sqrt(0.15),
  weight: side === 0 ? 4 / 9 : 5 / 18,
}))

interface Cell {
  readonly from: number
  readonly to: number
}

/** About `count` cells from 0 to the capital, cut at the premium's knots. */
function cellsOf(model: Model, count: number): Cell[] {
  const knots = ruleOf(model).segments?.map(({ from }) => from) ?? []
  const even = Array.from({ length: count + 1 }, (_, k) => (model.capital * k) / count)
  const cuts = [...new Set([...even, ...knots.filter((x) => x < model.capital)])].sort((a, b) => a - b)
  return cuts.slice(1).map((to, i) => ({ from: cuts[i], to }))
}

/** ∫ f(the local measure, the premium) dx over each cell. */
function overCells(
  model: Model,
  cells: readonly Cell[],
  premiumAt: (x: number) => number,
  f: (measure: Measure, premium: number) => number,
): E.Either<string, readonly number[]> {
  const known = new Map<number, E.Either<string, Measure>>()
  const term = (premium: number): E.Either<string, number> => {
    if (!known.has(premium)) known.set(premium, localMeasure(model, premium))
    return E.map((measure: Measure) => f(measure, premium))(known.get(premium) as E.Either<string, Measure>)
  }
  return pipe(
    cells,
    E.traverseArray(({ from, to }) =>
      pipe(
        GAUSS,
        E.traverseArray(({ at }) => term(premiumAt(from + at * (to - from)))),
        E.map((terms) => terms.reduce((sum, value, k) => sum + GAUSS[k].weight * value * (to - from), 0)),
      ),
    ),
  )
}

const integralOfGamma = (model: Model, premiumAt: (x: number) => number): E.Either<string, number> =>
  E.map((parts: readonly number[]) => parts.reduce((a, b) => a + b, 0))(
    overCells(model, cellsOf(model, 12), premiumAt, ({ theta }) => theta),
  )

/** ∫₀ᵘ γ(b(x)) dx, where γ is 0 at a premium that is too low for one. */
export const decayRate = (model: Model): E.Either<string, number> => integralOfGamma(model, ruleOf(model).at)

/** ψ ≤ exp(−this). It is the decay rate of the largest premium that never falls and nowhere exceeds the model's. */
export const boundingRate = (model: Model): E.Either<string, number> =>
  integralOfGamma(model, (x) => leastPremium(ruleOf(model), x))

export function mostLikelyPath(model: Model): E.Either<string, PathPoint[]> {
  const cells = cellsOf(model, 48).reverse()
  return pipe(
    overCells(model, cells, ruleOf(model).at, (measure, premium) => 1 / driftAt(model, measure, premium)),
    E.filterOrElse(
      (times) => times.every(Number.isFinite),
      () => 'the premium equals the expected claims over a stretch, where the path would stand still',
    ),
    E.map((times) =>
      cells.reduce(
        (path, { from }, i) => [...path, { time: path[i].time + times[i], reserve: from }],
        [{ time: 0, reserve: model.capital }],
      ),
    ),
  )
}

/** Λ*(y) = sup (θy − Λ(θ)): the cost of claims that flow at rate y for a unit of time. */
function legendre(model: Model, flow: number): number {
  const { claims, claimRate } = model
  if (flow <= 0) return flow < 0 ? Infinity : claimRate * (1 - claims.mass(0))
  const sign = Math.sign(flow - claimRate * claims.mean)
  if (sign === 0 || (sign > 0 && claims.tiltLimit === 0)) return 0
  const theta =
    sign *
    positiveRoot(
      (size) => sign * (claimRate * claims.mgfSlope(sign * size) - flow),
      0.1 / claims.mean,
      sign > 0 ? claims.tiltLimit : Infinity,
      1e-9,
    )
  return theta * flow - measureAt(model, theta).eta
}

/** J(g) = ∫ Λ*(b(g) − g′) dt along straight lines through the points. */
export function pathRate(model: Model, path: readonly PathPoint[]): number {
  const rule = ruleOf(model)
  return path.slice(1).reduce((sum, to, i) => {
    const [from, pieces] = [
      path[i],
      rule.segments?.length === 1 && rule.segments[0].slope === 0 ? 1 : Math.ceil(48 / path.length),
    ]
    const [duration, rise] = [to.time - from.time, to.reserve - from.reserve]
    const cost = (share: number): number =>
      legendre(model, rule.at(from.reserve + share * rise) - rise / duration)
    for (let k = 0; k < pieces; k++)
      for (const { at, weight } of GAUSS) sum += ((weight * duration) / pieces) * cost((k + at) / pieces)
    return sum
  }, 0)
}

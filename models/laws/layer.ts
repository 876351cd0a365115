/**
 * What is kept of a claim under an excess-of-loss treaty with retention M and limit L: min(Z, M) + (Z − M − L)⁺.
 * Its tail is P(Z > x) below M, and P(Z > x + L) from there on, with an atom at M. With no limit it is bounded.
 */
import { landmarks } from '../numerics/landmarks.js'
import { integrate } from '../numerics/quadrature.js'
import { mixed } from '../random/alias.js'
import { oneByOne } from '../random/sampler.js'
import { conditioned } from './above.js'
import { type Law, mgf, type Shape, tail, type Tilts } from './law.js'
import { numericTilts } from './numeric-tilts.js'
import { tailQuantile, typicalClaim } from './quantiles.js'
import { transformed } from './scaled.js'

export interface Layer {
  readonly retention: number
  /** May be infinite. */
  readonly limit: number
}

/** ∫ P(Z > x) dx between two sizes: the mean of what a layer there pays. */
export function layerMean(law: Shape, from: number, to: number): number {
  const [whole, beyond] = [law.stopLoss(from), to < Infinity ? law.stopLoss(to) : 0]
  if (to === Infinity || whole === 0 || beyond < (1 - 1e-6) * whole) return whole - beyond
  const span = { from, to, scale: Math.min(to - from, typicalClaim(law)), breaks: law.breaks }
  return to > from
    ? integrate(
        (x) => tail(law, x),
        landmarks((x) => law.logTail(x), span),
      )
    : 0
}

/** The law of Z given Z < M, which only has to be tilted and drawn from. */
function below(law: Law, retention: number): Tilts {
  const [beyond, share] = [tail(law, retention), -Math.expm1(law.logTail(retention))]
  const outline: Shape = {
    mean: (layerMean(law, 0, retention) - retention * beyond) / share,
    min: law.min,
    max: retention,
    breaks: law.breaks,
    logTail: (x) => Math.log(Math.max(0, tail(law, x) - beyond) / share),
    tailInverse: (logP) => Math.min(retention, tailQuantile(law, Math.log1p(share * Math.expm1(logP)))),
    stopLoss: (x) => Math.max(0, layerMean(law, x, retention) - (retention - x) * beyond) / share,
    logDensity: (x) => (x <= retention ? law.logDensity(x) - Math.log(share) : -Infinity),
    mass: () => 0,
  }
  return numericTilts(outline, Infinity)
}

export function retained(law: Law, layer: Layer): Law {
  const { retention, limit } = layer
  const keep = (z: number): number => (z <= retention ? z : z - limit > retention ? z - limit : retention)
  if (law.mapped) return law.mapped((part) => retained(part, layer), keep)
  if (retention >= law.max) return { ...law, breaks: [...law.breaks, 0] }
  const top = retention + limit
  const [reached, passed] = [tail(law, retention), top < law.max ? tail(law, top) : 0]
  const excess = passed > 0 ? law.stopLoss(top) : 0
  const outline: Shape = {
    mean: excess + layerMean(law, 0, retention),
    min: keep(law.min),
    max: passed > 0 ? law.max - limit : retention,
    breaks: [...law.breaks.map((x) => (x < retention || x > top ? keep(x) : 0)), retention],
    logTail: (x) => (x < retention ? law.logTail(x) : passed > 0 ? law.logTail(x + limit) : -Infinity),
    tailInverse: (logP) => keep(tailQuantile(law, logP)),
    stopLoss: (x) =>
      x < retention
        ? excess + (excess < Infinity ? layerMean(law, x, retention) : 0)
        : passed > 0
          ? law.stopLoss(x + limit)
          : 0,
    logDensity: (x) =>
      x < retention ? law.logDensity(x) : passed > 0 ? law.logDensity(x + limit) : -Infinity,
    mass: (x) => (x === retention ? reached - passed : 0),
  }
  const tilts = numericTilts(outline, passed > 0 ? law.tiltLimit : Infinity)
  const sampler: Law['sampler'] = (theta) => {
    if (theta === 0) return transformed(law.sampler(0), keep)
    const [lower, upper] = [
      reached < 1 - 1e-12 && below(law, retention),
      passed > 1e-200 && conditioned(law, top),
    ]
    const parts = [
      { weight: (reached - passed) * Math.exp(theta * retention), draw: oneByOne(() => retention) },
      lower && { weight: (1 - reached) * mgf(lower, theta), draw: lower.sampler(theta) },
      upper && {
        weight: passed * mgf(upper, theta) * Math.exp(-theta * limit),
        draw: transformed(upper.sampler(theta), keep),
      },
    ].filter((part) => part !== false)
    return mixed(
      parts.map(({ weight }) => weight),
      parts.map(({ draw }) => draw),
    )
  }
  const given: Law['given'] = (x) => retained(conditioned(law, x < retention ? x : x + limit), layer)
  return { ...outline, ...tilts, sampler, given, tailIndex: passed > 0 ? law.tailIndex : undefined }
}

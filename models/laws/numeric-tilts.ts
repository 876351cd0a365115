/** Tilts of a continuous unimodal law that has no closed form for them: by quadrature, and from tables. */
import { lazy } from '../lazy.js'
import { landmarks, type Span } from '../numerics/landmarks.js'
import { integrate } from '../numerics/quadrature.js'
import { oneByOne, type Sampler } from '../random/sampler.js'
import type { Random } from '../random/stream.js'
import { tabulated } from '../random/tabulated.js'
import type { Shape, Tilts } from './law.js'
import { heightAbove, tailQuantile } from './quantiles.js'

/** The share of draws that comes from beyond an end of a table, by inversion. */
const FAR_SHARE = 1e-4

const spanOf = (law: Shape, from: number): Span => ({
  from,
  to: law.max,
  scale: law.mean > from && Number.isFinite(law.mean) ? law.mean - from : 1,
  breaks: law.breaks,
})

/** ∫ weight(x) e^{θx} P(Z > x) dx. */
function tailIntegral(law: Shape, theta: number, weight: (x: number) => number): number {
  const logF = (x: number): number => theta * x + law.logTail(x)
  const knots = landmarks(logF, spanOf(law, 0))
  const top = Math.max(...knots.map(logF))
  if (!(top < 700)) return Infinity
  // Near the tilt's limit, θx and the log of the tail cancel far out.
  return (
    Math.exp(top) *
    integrate((x) => weight(x) * Math.exp(logF(x) - top), knots, 8 * Number.EPSILON * Math.abs(theta))
  )
}

export function tabulatedLadder(law: Shape, theta: number): Sampler {
  const logF = (x: number): number => theta * x + law.logTail(x)
  return tabulated({ logG: logF, knots: landmarks(logF, spanOf(law, 0)) })
}

function heavyLadder(law: Shape): Sampler {
  const far = Math.min(heightAbove(law, 0, FAR_SHARE), 1e12 * law.mean)
  const logG = (x: number): number => law.logTail(x)
  const outside = {
    mass: law.stopLoss(far),
    draw: (random: Random) => heightAbove(law, far, random.uniform()),
  }
  return tabulated({ logG, knots: landmarks(logG, { ...spanOf(law, 0), to: far }), outside })
}

/** The density may be unbounded at its lower end, and untilted it may reach far, so those parts are drawn by inversion. */
function tabulatedClaims(law: Shape, theta: number): Sampler {
  const byInversion = (logP: number): number => tailQuantile(law, logP)
  const [near, far] = [
    byInversion(Math.log1p(-FAR_SHARE)),
    theta === 0 ? byInversion(Math.log(FAR_SHARE)) : law.max,
  ]
  if (theta === 0 && !(near > law.min * (1 + 1e-9) && far < near * 1e30)) {
    return oneByOne((random) => byInversion(Math.log(random.uniform())))
  }
  const logTop = Math.max(theta * law.min, theta * near)
  const draw = (random: Random): number => {
    const share = FAR_SHARE * random.uniform()
    const x = byInversion(theta !== 0 || random.bits() < 0 ? Math.log1p(-share) : Math.log(share))
    return random.uniform() < Math.exp(theta * x - logTop) ? x : NaN
  }
  const logG = (x: number): number => theta * x + law.logDensity(x)
  const scale = Math.min(256 * (near - law.min), spanOf(law, near).scale)
  const knots = landmarks(logG, { from: near, to: far, scale, breaks: law.breaks })
  return tabulated({ logG, knots, outside: { mass: (theta === 0 ? 2 : Math.exp(logTop)) * FAR_SHARE, draw } })
}

export function numericTilts(law: Shape, tiltLimit: number): Tilts {
  const plain = lazy(() => tabulatedClaims(law, 0))
  const plainLadder = lazy(() => heavyLadder(law))
  const isBeyond = (theta: number): boolean => theta > 0 && theta >= tiltLimit
  const transform = (theta: number, weight: (x: number) => number): number => {
    if (theta === 0) return law.mean
    return isBeyond(theta) ? Infinity : tailIntegral(law, theta, weight)
  }
  return {
    tiltLimit,
    tailTransform: (theta) => transform(theta, () => 1),
    mgfSlope: (theta) => transform(theta, (x) => 1 + theta * x),
    sampler: (theta) => (theta === 0 ? plain() : tabulatedClaims(law, theta)),
    ladderSampler: (theta) => (tiltLimit === 0 ? plainLadder() : tabulatedLadder(law, theta)),
  }
}

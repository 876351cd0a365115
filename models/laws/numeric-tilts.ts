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
  return Math.exp(top) * integrate((x) => weight(x) * Math.exp(logF(x) - top), knots)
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

/** The law itself. Its density may be unbounded at the lower end, so both ends are drawn by inversion. */
function tabulatedClaims(law: Shape): Sampler {
  const byInversion = (logP: number): number => tailQuantile(law, logP)
  const [near, far] = [byInversion(Math.log1p(-FAR_SHARE)), byInversion(Math.log(FAR_SHARE))]
  const isTabulable = near > law.min * (1 + 1e-9) && far < near * 1e30
  if (!isTabulable) return oneByOne((random) => byInversion(Math.log(random.uniform())))
  const draw = (random: Random): number => {
    const share = FAR_SHARE * random.uniform()
    return byInversion(random.bits() < 0 ? Math.log1p(-share) : Math.log(share))
  }
  const logG = (x: number): number => law.logDensity(x)
  const knots = landmarks(logG, { from: near, to: far, scale: 256 * (near - law.min), breaks: law.breaks })
  return tabulated({ logG, knots, outside: { mass: 2 * FAR_SHARE, draw } })
}

export function numericTilts(law: Shape, tiltLimit: number): Tilts {
  const plain = lazy(() => tabulatedClaims(law))
  const plainLadder = lazy(() => heavyLadder(law))
  const isBeyond = (theta: number): boolean => theta > 0 && theta >= tiltLimit
  const tilted = (theta: number): Sampler => {
    const logF = (x: number): number => theta * x + law.logDensity(x)
    return tabulated({ logG: logF, knots: landmarks(logF, spanOf(law, law.min)) })
  }
  const transform = (theta: number, weight: (x: number) => number): number => {
    if (theta === 0) return law.mean
    return isBeyond(theta) ? Infinity : tailIntegral(law, theta, weight)
  }
  return {
    tiltLimit,
    tailTransform: (theta) => transform(theta, () => 1),
    mgfSlope: (theta) => transform(theta, (x) => 1 + theta * x),
    sampler: (theta) => (theta === 0 ? plain() : tilted(theta)),
    ladderSampler: (theta) => (tiltLimit === 0 ? plainLadder() : tabulatedLadder(law, theta)),
  }
}

/**
 * Density √(ν/2πx³) exp(−ν(x − μ)²/2μ²x), with mean μ and shape ν.
 * κ(θ) = exp((ν/μ)(1 − r)) with r = √(1 − 2μ²θ/ν), and the tilt is inverse Gaussian with mean μ/r.
 * κ stays finite at its limit, so a large loading leaves no adjustment coefficient.
 */
import { positive } from '../codecs/combinators.js'
import { logNormalDensity, mills, normalTail } from '../numerics/special.js'
import { oneByOne, type Sampler } from '../random/sampler.js'
import { normal } from '../random/ziggurat.js'
import { family, lawOf, withPowers } from './family.js'
import { type Law, type Shape, smoothOnHalfLine } from './law.js'
import { tabulatedLadder } from './numeric-tilts.js'

/** Michael, Schucany and Haas's method, arranged so that nothing cancels. */
const inverseGaussians = (mean: number, shape: number): Sampler =>
  oneByOne((random) => {
    const y = (mean * normal(random) ** 2) / (2 * shape)
    const ratio = 1 + y + Math.sqrt(y * (y + 2))
    return random.uniform() * (1 + ratio) <= ratio ? mean / ratio : mean * ratio
  })

/** mills(a) − mills(b) for 0 < a < b. Far out the two nearly cancel, so their series are subtracted term by term. */
function millsGap(a: number, b: number, distance: number): number {
  if (a < 12) return mills(a) - mills(b)
  const logRatio = Math.log1p(distance / a)
  let sum = 0
  for (let power = 1, term = 1 / a; power < 60; term *= -power / (a * a), power += 2) {
    sum -= term * Math.expm1(-power * logRatio)
  }
  return sum
}

export function inverseGaussian(mean: number, shape: number): Law {
  const tiltLimit = shape / (2 * mean * mean)
  const root = (theta: number): number => Math.sqrt(1 - theta / tiltLimit)
  const logMgf = (theta: number): number =>
    theta <= tiltLimit ? (2 * mean * theta) / (1 + root(theta)) : Infinity
  const deviate = (x: number, sign: number): number => Math.sqrt(shape / x) * (x / mean + sign)
  const logTail = (x: number): number => {
    if (x === 0 || x === Infinity) return -x
    const [a, b] = [deviate(x, -1), deviate(x, 1)]
    if (a > 0) return logNormalDensity(a) + Math.log(millsGap(a, b, 2 * Math.sqrt(shape / x)))
    return Math.log1p(-Math.exp(logNormalDensity(a)) * (mills(-a) + mills(b)))
  }
  const outline: Shape = {
    ...smoothOnHalfLine,
    mean,
    logTail,
    stopLoss: (x) => {
      if (x === 0 || x === Infinity) return x === 0 ? mean : 0
      const [a, b] = [deviate(x, -1), deviate(x, 1)]
      const upperMoment = mean * (normalTail(a) + Math.exp(logNormalDensity(a)) * mills(b))
      return Math.max(0, upperMoment - x * Math.exp(logTail(x)))
    },
    logDensity: (x) =>
      x > 0 ? 0.5 * Math.log(shape) - 1.5 * Math.log(x) + logNormalDensity(deviate(x, -1)) : -Infinity,
  }
  return {
    ...outline,
    tiltLimit,
    tailTransform: (theta) => (theta === 0 ? mean : Math.expm1(logMgf(theta)) / theta),
    mgfSlope: (theta) => (theta < tiltLimit ? (Math.exp(logMgf(theta)) * mean) / root(theta) : Infinity),
    sampler: (theta) => inverseGaussians(mean / root(theta), shape),
    ladderSampler: (theta) => tabulatedLadder(outline, theta),
  }
}

export const inverseGaussianFamily = family({
  title: 'inverse Gaussian',
  codec: lawOf('inverseGaussian', { mean: positive, shape: positive }, {}),
  build: ({ mean, shape }) => inverseGaussian(mean, shape),
  entries: withPowers({ mean: 1, shape: 1 }),
})

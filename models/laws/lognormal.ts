/** log Z is normal with mean μ and standard deviation σ. The tail is heavy. */
import { positive, real } from '../codecs/combinators.js'
import { parameter } from '../parameter.js'
import { MONEY } from '../units.js'
import { logNormalDensity, logNormalTail, mills, normalTail, normalTailInverse } from '../numerics/special.js'
import { rootBetween } from '../numerics/roots.js'
import { type ByMoments, family, lawOf, momentsIn, orByMoments, withPowers } from './family.js'
import { type Law, type Shape, smoothOnHalfLine } from './law.js'
import { numericTilts } from './numeric-tilts.js'

const deviateAt = (logP: number): number =>
  logP > -700
    ? normalTailInverse(Math.exp(logP))
    : rootBetween((d) => logP - logNormalTail(d), 30, Math.sqrt(-2 * logP))

export function lognormal(meanlog: number, sdlog: number): Law {
  const mean = Math.exp(meanlog + (sdlog * sdlog) / 2)
  const deviate = (x: number): number => (Math.log(x) - meanlog) / sdlog
  const outline: Shape = {
    ...smoothOnHalfLine,
    mean,
    logTail: (x) => logNormalTail(deviate(x)),
    tailInverse: (logP) => Math.exp(meanlog + sdlog * deviateAt(logP)),
    stopLoss: (x) => {
      if (x === Infinity) return 0
      const d = deviate(x)
      if (d < sdlog) return mean * normalTail(d - sdlog) - x * normalTail(d)
      return Math.exp(Math.log(x) + logNormalDensity(d)) * (mills(d - sdlog) - mills(d))
    },
    logDensity: (x) => (x > 0 ? logNormalDensity(deviate(x)) - Math.log(x * sdlog) : -Infinity),
  }
  return { ...outline, ...numericTilts(outline, 0) }
}

function withMoments(moments: ByMoments<string> | undefined): Law | undefined {
  const variance = Math.log1p((moments?.cv ?? 0) ** 2)
  return moments && lognormal(Math.log(moments.mean) - variance / 2, Math.sqrt(variance))
}

export const lognormalFamily = family({
  codec: orByMoments(lawOf('lognormal', { meanlog: real, sdlog: positive }, {}), 'lognormal', positive),
  build: (spec) => withMoments(momentsIn(spec)) ?? lognormal(spec.meanlog, spec.sdlog),
  entries: (spec) =>
    momentsIn(spec)
      ? withPowers({ mean: 1, cv: 0 })(spec)
      : [
          parameter('meanlog', spec.meanlog, MONEY, { low: -Infinity, isLogarithm: true }),
          parameter('sdlog', spec.sdlog),
        ],
})

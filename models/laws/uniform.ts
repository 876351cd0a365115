/** Density 1/(max − min) between the two. */
import { checked, nonNegative, positive } from '../codecs/combinators.js'
import { parameter } from '../parameter.js'
import { MONEY } from '../units.js'
import { family, lawOf } from './family.js'
import type { Law, Shape } from './law.js'
import { numericTilts } from './numeric-tilts.js'

export function uniform(min: number, max: number): Law {
  const width = max - min
  const mean = (min + max) / 2
  const outline: Shape = {
    mean,
    min,
    max,
    breaks: [min, max],
    logTail: (x) => Math.log(Math.min(1, Math.max(0, max - x) / width)),
    tailInverse: (logP) => max - width * Math.exp(logP),
    stopLoss: (x) => (x <= min ? mean - x : Math.max(0, max - x) ** 2 / (2 * width)),
    logDensity: (x) => (x >= min && x <= max ? -Math.log(width) : -Infinity),
    mass: () => 0,
  }
  return { ...outline, ...numericTilts(outline, Infinity) }
}

export const uniformFamily = family({
  codec: checked(lawOf('uniform', { min: nonNegative, max: positive }, {}), ({ min, max }) =>
    max > min ? undefined : ['max', `expected a number above min (${min}), found ${max}`],
  ),
  build: ({ min, max }) => uniform(min, max),
  entries: ({ min, max }) => [
    parameter('min', min, MONEY, { high: max, closed: 0 }),
    parameter('max', max, MONEY, { low: min }),
  ],
})

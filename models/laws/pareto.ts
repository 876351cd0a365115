/** P(Z > x) = (1 + x/s)^−α. The mean is finite for α > 1. */
import { positive } from '../codecs/combinators.js'
import { family, lawOf, withPowers } from './family.js'
import { type Law, type Shape, smoothOnHalfLine } from './law.js'
import { numericTilts } from './numeric-tilts.js'

export function pareto(shape: number, scale: number): Law {
  const mean = shape > 1 ? scale / (shape - 1) : Infinity
  const atZero = Math.log(shape / scale)
  const logBase = (x: number): number => Math.log1p(x / scale)
  const outline: Shape = {
    ...smoothOnHalfLine,
    mean,
    logTail: (x) => -shape * logBase(x),
    tailInverse: (logP) => scale * Math.expm1(-logP / shape),
    stopLoss: (x) => (shape > 1 ? mean * Math.exp((1 - shape) * logBase(x)) : Infinity),
    logDensity: (x) => atZero - (shape + 1) * logBase(x),
  }
  return { ...outline, ...numericTilts(outline, 0), tailIndex: shape }
}

export const paretoFamily = family({
  title: 'Pareto',
  codec: lawOf('pareto', { shape: positive, scale: positive }, {}),
  build: ({ shape, scale }) => pareto(shape, scale),
  entries: withPowers({ shape: 0, scale: 1 }),
})

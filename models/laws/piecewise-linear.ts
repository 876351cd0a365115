/** The law of f(Z) for a continuous f that never falls and is linear in pieces: a mixture, with an atom wherever f is level. */
import { transformed } from './scaled.js'
import { discrete } from './discrete.js'
import { type Law, type Shape, tail } from './law.js'
import { layerMean } from './layer.js'
import { mixture } from './mixture.js'
import { numericTilts } from './numeric-tilts.js'
import { tailQuantile } from './quantiles.js'

/** From this size up to the next piece, f starts at `value` and has this slope. The first is from 0. */
export interface LinearPiece {
  readonly from: number
  readonly value: number
  readonly slope: number
}

/** Below this chance, a stop-loss underflows. */
const RAREST = 1e-200

export function valueOn(pieces: readonly LinearPiece[], size: number): number {
  let i = pieces.length - 1
  while (i > 0 && pieces[i].from > size) i--
  const { from, value, slope } = pieces[i]
  return slope === 0 ? value : value + slope * (size - from)
}

/** f(Z) given that Z, which has no atoms, lies on a sloping piece. */
function onPiece(law: Law, { from, value, slope }: LinearPiece, next: LinearPiece | undefined): Law {
  const isCut = next !== undefined && next.from < law.max
  const to = isCut ? next.from : law.max
  const [logFrom, logTo] = [law.logTail(from), isCut ? law.logTail(to) : -Infinity]
  const logWithin = (logTail: number): number =>
    logTail > logTo ? logTail + Math.log(-Math.expm1(logTo - logTail)) : -Infinity
  const [logMass, image] = [logWithin(logFrom), (z: number): number => value + slope * (z - from)]
  const origin = (x: number): number => from + (x - value) / slope
  const [min, max] = [image(Math.max(from, law.min)), isCut ? next.value : image(to)]
  const excess = (z: number): number =>
    (slope * (isCut ? Math.max(0, layerMean(law, z, to) - (to - z) * Math.exp(logTo)) : law.stopLoss(z))) /
    Math.exp(logMass)
  const mean = value + excess(from)
  const outline: Shape = {
    mean,
    min,
    max,
    breaks: [
      value,
      isCut ? max : 0,
      ...law.breaks.map((z) => (z > from && (z < to || !isCut) ? image(z) : 0)),
    ],
    logTail: (x) =>
      x <= min ? 0 : x >= max ? -Infinity : Math.min(0, logWithin(law.logTail(origin(x))) - logMass),
    tailInverse: (logP) => {
      const logTail = logFrom + Math.log(Math.exp(logTo - logFrom) + Math.exp(logP + logMass - logFrom))
      return Math.max(min, Math.min(max, image(tailQuantile(law, isCut ? logTail : logP + logMass))))
    },
    stopLoss: (x) => (x <= value ? mean - x : x >= max ? 0 : excess(origin(x))),
    logDensity: (x) =>
      x < min || x > max ? -Infinity : law.logDensity(origin(x)) - logMass - Math.log(slope),
    mass: () => 0,
  }
  const tilts = numericTilts(outline, isCut ? Infinity : law.tiltLimit / slope)
  const isWhole = from <= law.min && !isCut
  const sampler: Law['sampler'] = (theta) =>
    isWhole ? transformed(law.sampler(slope * theta), image) : tilts.sampler(theta)
  return { ...outline, ...tilts, sampler, tailIndex: isCut ? undefined : law.tailIndex }
}

/** The law of f(Z), with the quantiles and the plain draws that Z gives more quickly than a mixture would. */
const imageOf = (origin: Law, f: (size: number) => number, law: Law): Law => ({
  ...law,
  tailInverse: (logP) => f(tailQuantile(origin, logP)),
  sampler: (theta) => (theta === 0 ? transformed(origin.sampler(0), f) : law.sampler(theta)),
  mapped: (ofPart, g) => imageOf(origin, (size) => g(f(size)), law.mapped?.(ofPart, g) ?? law),
})

export function piecewiseLinear(law: Law, pieces: readonly LinearPiece[]): Law {
  if (law.mapped)
    return law.mapped(
      (part) => piecewiseLinear(part, pieces),
      (size) => valueOn(pieces, size),
    )
  const weights = pieces.map(({ from }, i) => {
    const logTo = i + 1 < pieces.length ? law.logTail(pieces[i + 1].from) : -Infinity
    return -tail(law, from) * Math.expm1(logTo - law.logTail(from))
  })
  const held = pieces.flatMap((piece, i) =>
    weights[i] > RAREST ? [{ piece, next: pieces.at(i + 1), weight: weights[i] }] : [],
  )
  const parts = held.map(({ piece, next }) =>
    piece.slope === 0 ? discrete([piece.value]) : onPiece(law, piece, next),
  )
  return imageOf(
    law,
    (size) => valueOn(pieces, size),
    mixture(
      held.map(({ weight }) => weight),
      parts,
    ),
  )
}

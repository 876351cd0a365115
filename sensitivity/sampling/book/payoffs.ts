/**
 * What a path pays for its shortfall. A quantile is no mean, so paths give the tail at the pilot's threshold and the density
 * there, and the quantile is read off those. Its error follows by the delta method.
 */
import type { Model } from '../../../models/model.js'
import type { SampleEstimate } from '../../core/sample-estimate.js'
import type { Quantity } from '../../quantities/quantity.js'
import type { Pilot } from './pilot.js'

export interface Payoff {
  of(shortfall: number): number
  /** What is taken off before a likelihood ratio applies. */
  readonly baseline: number
  /** What it adds for each unit of a shortfall that is far out. */
  readonly slope: number
  /** A form that can be differentiated along a path, if there is one, and where it is not level. */
  readonly isSmooth: boolean
  smooth(shortfall: number): number
  isMoving(shortfall: number): boolean
  /** For a quantile: what gives the tail at the threshold, the density there, and any atom. */
  readonly around: readonly ((shortfall: number) => number)[]
}

/** The kernel's half-width, over the tail's scale. It is of fourth order, so a smooth tail's bias is parts in 100,000. */
const WIDTH = 0.3
/** Equal totals of claims may differ by this share of their size. */
const ROUNDING = 1e-12

const kernel = (y: number): number => (Math.abs(y) < 1 ? (15 / 32) * (3 + y * y * (7 * y * y - 10)) : 0)

const kernelStep = (y: number): number =>
  Math.abs(y) < 1 ? 0.5 + (15 / 32) * y * (3 + y * y * (1.4 * y * y - 10 / 3)) : Number(y > 0)

/** `share` narrows the kernel. */
export function payoffOf(
  { capital, calendar, premium, horizon }: Model,
  { tail, stopsAtRuin, pays, accrual }: Quantity,
  { threshold, scale }: Pilot,
  share: number,
): Payoff {
  if (accrual ?? (!tail && !stopsAtRuin)) {
    const of = (loss: number): number => (accrual ? loss : pays({ isRuined: false, time: NaN, gain: -loss }))
    return {
      of,
      baseline: of(threshold),
      slope: of(1) - of(0),
      isSmooth: true,
      smooth: of,
      isMoving: () => true,
      around: [],
    }
  }
  // No shortfall at any time is below minus the capital, where its law has an atom. Near that the density bends on the scale of the distance.
  const width = share * Math.min(WIDTH * scale, tail || calendar.isYearEnd ? Infinity : capital / 2)
  const isSmooth = width > 0 && width < Infinity
  const tie = ROUNDING * (Math.abs(tail ? threshold : capital) + Math.abs(premium) * horizon)
  const exceeds = (shortfall: number): number => Number(shortfall > threshold + tie)
  const around = [
    exceeds,
    (shortfall: number) => (isSmooth ? kernel((shortfall - threshold) / width) / width : 0),
    (shortfall: number) => Number(Math.abs(shortfall - threshold) <= tie),
  ]
  if (tail?.figure === 'tailMean') {
    const excess = (shortfall: number): number => Math.max(0, shortfall - threshold)
    return {
      of: excess,
      baseline: 0,
      slope: 1,
      isSmooth: true,
      smooth: (same) => same,
      isMoving: (shortfall) => exceeds(shortfall) > 0,
      around,
    }
  }
  const smooth = (shortfall: number): number => kernelStep((shortfall - threshold) / width)
  return {
    of: exceeds,
    baseline: 0,
    slope: 0,
    isSmooth,
    smooth,
    isMoving: (shortfall) => Math.abs(shortfall - threshold) < width,
    around,
  }
}

/** The tail's scale changes by at most about this much for each unit of distance. */
const BEND = 0.5
/** An atom surely holds the quantile if both its ends are this many standard errors away. */
const SURE = 4

export interface AtomMove {
  readonly value: number
  readonly error: number
  /** The parameter is differenced on a wide stencil, which counts an unknown part of the move in a tail mean already. */
  readonly isWide: boolean
}

/** The figure and its derivatives, from means that end in those of `around`. */
export function tailReadout(
  { level, figure }: NonNullable<Quantity['tail']>,
  pilot: Pilot,
  raw: SampleEstimate,
  atomSlopes?: () => readonly (AtomMove | undefined)[],
): SampleEstimate {
  const [wanted, asked, { threshold }] = [1 - level, raw.values.length - 3, pilot]
  const [above, density, atom] = raw.values.slice(asked)
  const scale = density > 0 && above > 0 ? above / density : Math.abs(pilot.scale) || Math.abs(threshold) || 1
  const [ofAbove, ofAtom] = [asked, asked + 2].map((k) => SURE * raw.standardErrors[k])
  const isOnAtom = atom > 0 && above + ofAbove < wanted && wanted < above + atom - Math.hypot(ofAbove, ofAtom)
  /** From the threshold to the quantile, in units of the tail's scale. */
  const offset = isOnAtom ? 0 : above > 0 ? Math.log(above / wanted) : -1
  const [isQuantile, distance] = [figure === 'quantile', scale * offset]
  /** A quantile on an atom moves as the atom does, and so does the part of the tail that lies on it. */
  const moves = [undefined, ...(isOnAtom && atomSlopes ? atomSlopes() : [])]
  const values = raw.values.slice(0, asked).map((mean, i) => {
    const move = moves[i]
    if (move) return isQuantile ? move.value : move.value + (mean - above * move.value) / wanted
    if (i > 0) return mean / (isQuantile ? (above || wanted) / scale : above || wanted)
    return threshold + (isQuantile ? distance : mean / wanted - (distance * (above / wanted - 1)) / 2)
  })
  const gradients = values.map((value, i): (readonly [output: number, slope: number])[] => {
    if (i === 0) return isQuantile ? (isOnAtom ? [] : [[0, scale / (above || wanted)]]) : [[0, 1 / wanted]]
    const move = moves[i]
    if (move)
      return isQuantile
        ? []
        : [
            [i, 1 / wanted],
            [asked, -move.value / wanted],
          ]
    const [by, unit] = isQuantile ? [asked + 1, (above || wanted) / scale] : [asked, above || wanted]
    return [
      [i, 1 / unit],
      [by, -value / unit],
    ]
  })
  const covariance = (i: number, j: number): number =>
    gradients[i].reduce(
      (sum, [a, ofA]) =>
        gradients[j].reduce(
          (own, [b, ofB]) =>
            own + ofA * ofB * raw.standardErrors[a] * raw.standardErrors[b] * raw.correlation[a][b],
          sum,
        ),
      0,
    )
  // Among atoms, the tail does not fall smoothly between the threshold and the quantile.
  const ofValue =
    atom > 0 && isQuantile && !isOnAtom
      ? Math.abs(distance) + (scale * atom) / wanted
      : (BEND * distance * offset) / 2
  // Nor is there a density, so a derivative is known only by its order of magnitude.
  const ofSlopes = atom > 0 ? 1 : BEND * offset
  const ofMove = (move: AtomMove | undefined): number | undefined =>
    move && move.error + (move.isWide && !isQuantile ? (Math.abs(move.value) * atom) / wanted : 0)
  const isBlind = isQuantile && !(density > 0 || atom > 0)
  const standardErrors = values.map((value, i) =>
    Math.hypot(
      Math.sqrt(Math.max(0, covariance(i, i))),
      i === 0 ? ofValue : (ofMove(moves[i]) ?? (isBlind ? Infinity : ofSlopes * value)),
    ),
  )
  return {
    ...raw,
    values,
    standardErrors,
    correlation: values.map((_, i) =>
      values.map((_, j) => (i === j ? 1 : covariance(i, j) / (standardErrors[i] * standardErrors[j]) || 0)),
    ),
    dominance: raw.dominance.slice(0, asked),
    neverHit: [],
  }
}

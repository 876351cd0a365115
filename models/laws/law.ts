import type { Sampler } from '../random/sampler.js'

/** A phase-type representation: the time that a Markov chain takes to leave its transient states. */
export interface Phases {
  readonly prob: readonly number[]
  readonly rates: readonly (readonly number[])[]
}

/** What a law can tell without being tilted. Every argument x is at least 0. */
export interface Shape {
  /** May be infinite. */
  readonly mean: number
  /** The ends of the support. `max` may be infinite. */
  readonly min: number
  readonly max: number
  /** Atoms, and jumps of the density. Their order does not change with the law's parameters: one that a treaty hides stays as 0. */
  readonly breaks: readonly number[]
  /** log P(Z > x). */
  logTail(x: number): number
  /** E max(Z − x, 0). */
  stopLoss(x: number): number
  /** The log density of the continuous part. */
  logDensity(x: number): number
  /** P(Z = x). */
  mass(x: number): number
  /** The least x with log P(Z > x) ≤ logP, where that has a closed form. */
  tailInverse?(logP: number): number
}

/** A law under the exponential tilt e^{θz}. Write κ(θ) = E e^{θZ}. */
export interface Tilts {
  /** κ is finite below this θ. It is 0 for a heavy tail. */
  readonly tiltLimit: number
  /** ∫ e^{θx} P(Z > x) dx = (κ(θ) − 1)/θ, which keeps its digits at a small θ. */
  tailTransform(theta: number): number
  /** κ′(θ). */
  mgfSlope(theta: number): number
  /** Draws from the tilted law; from the law itself at θ = 0. */
  sampler(theta: number): Sampler
  /** Draws tilted ladder heights, whose density is proportional to e^{θx} P(Z > x). */
  ladderSampler(theta: number): Sampler
}

/** The law of a claim Z ≥ 0. Methods ask it for what they need, and never for its name. */
export interface Law extends Shape, Tilts {
  readonly phases?: Phases | undefined
  /** α where P(Z > x) falls like x^−α. */
  readonly tailIndex?: number | undefined
  /** For a mixture, its parts. */
  readonly components?: readonly { readonly weight: number; readonly part: Law }[]
  /** For a law of equally likely values, those in ascending order. */
  readonly sample?: Float64Array
  /** The law given Z > x. Every law that has atoms provides it. */
  given?(x: number): Law
  /** The law of f(Z), for a law that is made of atoms, or of parts to which `ofPart` does the same. */
  mapped?(ofPart: (part: Law) => Law, f: (z: number) => number): Law
}

export const tail = (law: Shape, x: number): number => (x < 0 ? 1 : Math.exp(law.logTail(x)))

export const mgf = (law: Tilts, theta: number): number =>
  theta === 0 ? 1 : 1 + theta * law.tailTransform(theta)

export const isHeavy = (law: Tilts): boolean => law.tiltLimit === 0

/** The part of a `Shape` that all laws with a smooth density on (0, ∞) share. */
export const smoothOnHalfLine = { min: 0, max: Infinity, breaks: [], mass: (): number => 0 } as const

/** P(Z > x) = Σ wᵢ P(Zᵢ > x). A tilt tilts each component, and reweights it by its own κ. */
import { checked, type Codec, listOf, nonNegative } from '../codecs/combinators.js'
import type { LawSpec } from '../codecs/law-spec.js'
import { mixed } from '../random/alias.js'
import { conditioned } from './above.js'
import { addsUpToOne, type Family, LAW_LIMITS, lawOf, shares } from './family.js'
import { type Law, mgf, type Phases } from './law.js'

function blockDiagonal(weights: readonly number[], blocks: readonly Phases[]): Phases {
  const prob = blocks.flatMap((block, i) => block.prob.map((p) => weights[i] * p))
  const rates = blocks.flatMap((block, i) =>
    block.rates.map((row) => blocks.flatMap((other, j) => (j === i ? row : other.prob.map(() => 0)))),
  )
  return { prob, rates }
}

const logTailOf = (part: Law, x: number): number => part.logTail(x)
const logDensityOf = (part: Law, x: number): number => part.logDensity(x)

/** The weights need not add up to 1. */
export function mixture(givenWeights: readonly number[], components: readonly Law[]): Law {
  const total = givenWeights.reduce((sum, weight) => sum + weight, 0)
  const parts = components.filter((_, i) => givenWeights[i] > 0)
  const weights = givenWeights.filter((weight) => weight > 0).map((weight) => weight / total)
  const weighted = (f: (part: Law) => number): number[] => parts.map((part, i) => weights[i] * f(part))
  const average = (f: (part: Law) => number): number =>
    parts.reduce((sum, part, i) => sum + weights[i] * f(part), 0)
  const logWeighted = (f: (part: Law) => number): number[] =>
    parts.map((part, i) => Math.log(weights[i]) + f(part))
  const logWeights = weights.map(Math.log)
  /** log Σ wᵢ exp(f(Zᵢ, x)), with no array, since hot loops ask for it. */
  const logMixed = (x: number, f: (part: Law, x: number) => number): number => {
    let sum = -Infinity
    for (let i = 0; i < parts.length; i++) {
      const term = logWeights[i] + f(parts[i], x)
      const gap = Math.abs(sum - term)
      sum = Math.max(sum, term) + (gap < 40 ? Math.log1p(Math.exp(-gap)) : 0)
    }
    return sum
  }
  const blocks = parts.flatMap(({ phases }) => phases ?? [])
  const tailIndex = Math.min(...parts.map((part) => part.tailIndex ?? Infinity))

  return {
    mean: average((part) => part.mean),
    min: Math.min(...parts.map((part) => part.min)),
    max: Math.max(...parts.map((part) => part.max)),
    breaks: parts.flatMap((part) => part.breaks),
    components: parts.map((part, i) => ({ weight: weights[i], part })),
    phases: blocks.length === parts.length ? blockDiagonal(weights, blocks) : undefined,
    tailIndex: tailIndex < Infinity ? tailIndex : undefined,
    logTail: (x) => Math.min(0, logMixed(x, logTailOf)),
    stopLoss: (x) => {
      let sum = 0
      for (let i = 0; i < parts.length; i++) sum += weights[i] * parts[i].stopLoss(x)
      return sum
    },
    logDensity: (x) => logMixed(x, logDensityOf),
    mass: (x) => average((part) => part.mass(x)),
    given: (x) => {
      const logs = logWeighted((part) => part.logTail(x))
      const shares = logs.map((log) => Math.exp(log - Math.max(...logs)))
      return mixture(
        shares,
        parts.map((part, i) => (shares[i] > 0 ? conditioned(part, x) : part)),
      )
    },
    mapped: (ofPart) => mixture(weights, parts.map(ofPart)),
    tiltLimit: Math.min(...parts.map((part) => part.tiltLimit)),
    tailTransform: (theta) => average((part) => part.tailTransform(theta)),
    mgfSlope: (theta) => average((part) => part.mgfSlope(theta)),
    sampler: (theta) =>
      mixed(
        weighted((part) => mgf(part, theta)),
        parts.map((part) => part.sampler(theta)),
      ),
    ladderSampler: (theta) =>
      mixed(
        weighted((part) => part.tailTransform(theta)),
        // Claims of 0 have no ladder heights.
        parts.map((part) => (part.max > 0 ? part.ladderSampler(theta) : part.sampler(0))),
      ),
  }
}

export interface MixtureSpec {
  readonly law: 'mixture'
  readonly weights: readonly number[]
  readonly components: readonly LawSpec[]
  readonly above?: number | undefined
}

export const mixtureFamily = (component: Codec<LawSpec>): Family<MixtureSpec> => ({
  codec: checked(
    lawOf(
      'mixture',
      {
        weights: listOf(nonNegative, LAW_LIMITS.components),
        components: listOf(component, LAW_LIMITS.components),
      },
      {},
    ),
    ({ weights, components: { length } }) =>
      weights.length === length
        ? addsUpToOne('weights', weights)
        : ['weights', `expected one for each of the ${length} components, found ${weights.length}`],
  ),
  build: ({ weights }, components) => mixture(weights, components),
  entries: ({ weights }) => shares('weights', weights),
})

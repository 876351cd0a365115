/**
 * Algorithm A for any model, its Lévy form included. Given their number N and their times, claims are exchangeable.
 * So pick one at random, and ψ = E N P(that one is the largest, and there is ruin | all else), or the chance of
 * ruin with no claim where N = 0. The size that it takes is narrowed down by bisection, and one last walk, with
 * a size drawn within the bracket, keeps the estimate unbiased. Conditions: paths end, and a larger claim never helps.
 */
import { type Law, tail } from '../../../models/laws/law.js'
import { claimAbove, tailQuantile } from '../../../models/laws/quantiles.js'
import type { Model } from '../../../models/model.js'
import type { ClaimSource } from '../../../models/process/claims.js'
import { flowOf } from '../../../models/process/dynamics.js'
import type { Flow } from '../../../models/process/flow.js'
import { follow, type Limits, Stop } from '../../../models/process/follow.js'
import { streamOf } from '../../../models/random/stream.js'
import type { Functional, PathValue } from '../functional.js'
import { limitsOf, type CoupledFunctional, type Sampling } from '../sampler.js'
import { MOST_VALUE } from './threshold.js'

const MOST_BISECTIONS = 24
const MOST_FALL = 1.5
const WALKS = 7

/** The claims of a path up to the first that comes too late, to be walked many times. */
class HeldClaims implements ClaimSource {
  time = 0.5
  size = 0.5
  jitter = 0.5
  readonly times: number[] = []
  readonly sizes: number[] = []
  position = 0
  cap = Infinity

  /** Returns how many claims count. */
  hold(source: ClaimSource, { horizon, maxClaims }: Limits): number {
    for (let count = 0; ; count++) {
      source.advance()
      this.times[count] = source.time
      this.sizes[count] = source.size
      if (source.time > horizon || count === maxClaims) return count
    }
  }

  advance(): void {
    this.time = this.times[this.position]
    this.size = Math.min(this.cap, this.sizes[this.position++])
  }
}

/** A bracket of the least size that ruins, given that `from` does not. Across it the tail must fall little, or the last walk would seldom ruin and then weigh much. */
function bracket(
  ruins: (size: number) => boolean,
  law: Law,
  from: number,
  guess: number,
): readonly [number, number] {
  const max = Math.min(law.max, 1e150)
  let [low, high] = [from, Math.min(max, Math.max(2 * from, guess))]
  for (let factor = 2; !ruins(high); factor *= 1.5) {
    if (high >= max) return [max, max]
    ;[low, high] = [high, Math.min(max, factor * high)]
  }
  for (
    let k = 0;
    k < MOST_BISECTIONS && tail(law, low) > MOST_FALL * (tail(law, high) + law.mass(high));
    k++
  ) {
    const middle = (low + high) / 2
    if (ruins(middle)) high = middle
    else low = middle
  }
  return [low, high]
}

/** The chance that a claim ties with the largest of the others, and counts as the largest. */
const tieOf = (law: Law, others: readonly number[], largest: number): number =>
  law.mass(largest) / (1 + others.filter((size) => size === largest).length)

/** Ruin does not count where it would come even with every claim capped at `threshold`, unless that is 0. */
export function largestOfAny(centre: Model, crude: Sampling, threshold: number): CoupledFunctional {
  const [held, stop] = [new HeldClaims(), new Stop()]
  let again: () => readonly [ClaimSource, Flow]

  const at = (model: Model): Functional['evaluate'] => {
    const { claims: law, capital, premium } = model
    const [start, limits] = [flowOf(model), limitsOf(model)]
    return (source: ClaimSource, out: PathValue) => {
      const count = held.hold(source, limits)
      const random = streamOf(source.jitter)
      const [place, uniform, noise] = [Math.floor(random.uniform() * count), random.uniform(), random.fork()]
      const others = held.sizes.slice(0, count).toSpliced(place, 1)
      const largest = others.reduce((a, b) => Math.max(a, b), threshold)
      ;[out.until, out.count, out.paid] = [
        model.horizon,
        count,
        held.sizes.slice(0, count).reduce((a, b) => a + b, 0),
      ]

      const withSize = (size: number, cap = Infinity): readonly [ClaimSource, Flow] => {
        if (count > 0) held.sizes[place] = size
        held.position = 0
        held.cap = cap
        return [held, start(() => noise.copy())]
      }
      const ruins = (size: number, cap?: number): boolean =>
        follow(...withSize(size, cap), limits, stop) === 'ruined'
      const isRuinedAnyway = ruins(largest)
      const isRest = isRuinedAnyway && threshold > 0 && (largest === threshold || ruins(threshold, threshold))
      if (count === 0 || isRest) {
        ;[out.value, again] = [Number(isRuinedAnyway && !isRest), () => withSize(0)]
        return
      }
      const [low, high] = isRuinedAnyway
        ? [largest, largest]
        : bracket(ruins, law, largest, capital + premium * held.times[place])
      const [sure, unsure] = [tail(law, high), tail(law, low) - tail(law, high)]
      const within =
        unsure > 0 ? Math.min(high, tailQuantile(law, Math.log(sure + uniform * unsure))) : largest
      const tied = isRuinedAnyway ? tieOf(law, others, largest) : 0
      const chance = sure + tied + (unsure > 0 && ruins(within) ? unsure : 0)
      out.value = count * chance
      again = () =>
        withSize(random.uniform() * chance < sure ? claimAbove(law, high, random.uniform()) : within)
    }
  }

  return {
    ...crude,
    model: centre,
    claimsPerPath: WALKS * (crude.claimsPerPath + 8),
    ceiling: Math.max(1, crude.claimsPerPath),
    surprise: MOST_VALUE / Math.min(1, crude.claimsPerPath || 1),
    takesScores: false,
    at,
    evaluate: at(centre),
    byClaimRate: ({ value }, order) => (order === 0 ? value : 0),
    again: () => again(),
  }
}

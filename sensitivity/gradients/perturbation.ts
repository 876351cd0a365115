/**
 * Derivatives of ψ by the claim rate, by rare perturbation analysis of a functional on its stopping set [0, T].
 *
 * Adding a claim can only hasten ruin, so virtual claims are drawn from [0, T], with weight Tⁿ.
 * Removing one postpones it, so that claims after T can matter too, which Theorem 3 as printed overlooks.
 * Phantoms are therefore drawn in time order, each from the stopping sets of all paths that the earlier ones
 * give, with weight n! ∏ (claims to choose from)/r.
 */
import { tailQuantile } from '../../models/laws/quantiles.js'
import type { Claim } from '../../models/process/claims.js'
import type { Derivative } from '../core/question.js'
import { changeOf, type Density, difference, type Perturbation, subset, Weights } from './rpa.js'
import { type Functional, PathValue, samplingRate, type SampledPath } from '../sampling/functional.js'
import { leibnizWeights } from './leibniz.js'
import type { Differentiator } from '../sampling/path-estimator.js'

/** Evaluates the perturbed paths into `outcomes`, by mask, and the density of each claim into `densities`. Returns how many it drew. */
type Perturb = (trial: SampledPath, outcomes: readonly PathValue[], densities: Float64Array) => number

const addClaims =
  (functional: Functional, order: number): Perturb =>
  ({ path, outcome, random, spare, extraAt }, outcomes, densities) => {
    const claims: Claim[] = []
    for (let k = 1; k <= order; k++) {
      const time = random.uniform() * outcome.until
      const { size, weight } = extraAt?.(time) ?? { size: spare.next(), weight: 1 }
      claims.push({ time, size })
      densities[k - 1] = 1 / (outcome.until * weight)
    }
    for (let mask = 1; mask < 1 << order; mask++) {
      const added = subset(claims, mask).sort((a, b) => a.time - b.time)
      functional.evaluate(path.replay(added), outcomes[mask])
    }
    return order
  }

const removeClaims =
  (functional: Functional, order: number, isDistinct: boolean): Perturb =>
  ({ path, outcome, random }, outcomes, densities) => {
    const removed: number[] = []
    let reach = outcome.until
    for (let k = 1, previous = -1; k <= order; k++) {
      const first = isDistinct || k === 1 ? previous + 1 : previous
      const choices = path.countBy(reach) - first
      const index = first + Math.floor(random.uniform() * choices)
      if (choices === 0 || index === previous) return k - 1
      removed.push((previous = index))
      densities[k - 1] = samplingRate(functional) / choices
      for (let mask = 1 << (k - 1); mask < 1 << k; mask++) {
        functional.evaluate(path.replay([], subset(removed, mask)), outcomes[mask])
        reach = Math.max(reach, outcomes[mask].until)
      }
    }
    return order
  }

/** The derivative of the given order, written to each of `outputs` outputs. */
export function perturbation(
  functional: Functional,
  kind: Perturbation,
  order: number,
  outputs: number,
): Differentiator {
  const perturb =
    kind === 'virtual'
      ? addClaims(functional, order)
      : removeClaims(functional, order, kind === 'phantom-distinct')
  const leibniz = leibnizWeights(functional, order)
  const outcomes = Array.from({ length: 1 << order }, () => new PathValue())
  const weights = new Weights(order)
  const densities = new Float64Array(order)
  const density: Density = (earlier, next) =>
    kind === 'virtual' || earlier === (1 << next) - 1 ? densities[next] : 0
  const change = changeOf(kind)
  return {
    outputs,
    controls: 0,
    replays: (1 << order) - 1,
    write: (trial, row) => {
      outcomes[0] = trial.outcome
      weights.update(perturb(trial, outcomes, densities), density)
      let sum = 0
      for (let k = 0; k <= order && weights.values[k] !== 0; k++) {
        sum +=
          leibniz[k] *
          weights.values[k] *
          difference(k, change, (mask) => functional.byClaimRate(outcomes[mask], order - k))
      }
      row.fill(sum)
    },
  }
}

/** A virtual claim's tail probability is a uniform variate to this power, since the large ones decide. */
const TOWARD_LARGE = 3

/**
 * First derivatives of plain paths up to a horizon, by parameters that change the rate and the law of the claims. A virtual claim
 * weighs as much as each adds to the rate of its size. It is held against a claim of 0 at the same time, which has the same noise.
 */
export function byVirtualClaims(functional: Functional, derivatives: readonly Derivative[]): Differentiator {
  const [added, idle, { claims, claimRate, horizon }] = [new PathValue(), new PathValue(), functional.model]
  return {
    outputs: derivatives.length,
    controls: 0,
    replays: 2,
    write: ({ path, random }, row) => {
      const [time, uniform] = [random.uniform() * horizon, random.uniform()]
      const size = tailQuantile(claims, TOWARD_LARGE * Math.log(uniform))
      functional.evaluate(path.replay([{ time, size }]), added)
      functional.evaluate(path.replay([{ time, size: 0 }]), idle)
      const change = horizon * TOWARD_LARGE * uniform ** (TOWARD_LARGE - 1) * (added.value - idle.value)
      derivatives.forEach(({ tangent }, d) => {
        row[d] = change && change * (tangent.claimRate + claimRate * (tangent.claims?.score(size) ?? 0))
      })
    },
  }
}

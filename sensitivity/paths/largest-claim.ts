/**
 * Algorithm A of Rojas-Nandayapa and Asmussen: integrate out the size of the largest claim.
 *
 * The paper picks that claim at random among those of the path. By Mecke's formula it can as well be added
 * to a whole path, at a time s:
 *
 *   ψ = λ E ∫₀ᵗ P(Z > max(L, Dₛ)) ds,
 *
 * where L is the path's largest claim and Dₛ the least reserve from s on, or 0 if the path is ruined anyway.
 * That removes the variance of the number of claims, and a few evenly spread times s remove most of the rest.
 * A claim that ties with m others is the largest with weight 1/(m + 1). Any law and any premium will do.
 */
import { tail } from '../../models/laws/law.js'
import { layerMean } from '../../models/laws/layer.js'
import { tailQuantile, typicalClaim } from '../../models/laws/quantiles.js'
import { lazy } from '../../models/lazy.js'
import { tiltBy } from '../../models/lundberg.js'
import type { Model } from '../../models/model.js'
import type { ClaimSource } from '../../models/process/claims.js'
import { boosted } from './boosted.js'
import { forecast } from './forecast.js'
import { type ExtraClaims, type Functional, Outcome, poissonPaths, type Trial } from './functional.js'

const TIMES = 4

/** The least reserve from each of some times on, and the largest claim. */
export class Slack {
  largest = 0.5
  ties = 0
  /** When that claim came, and the total of the claims with each capped at `cap`. */
  when = 0.5
  capped = 0.5
  readonly times: Float64Array
  readonly least: Float64Array

  constructor(
    private readonly model: Model,
    size: number,
    private readonly cap = 0,
  ) {
    this.times = new Float64Array(size)
    this.least = new Float64Array(size)
  }

  /** Spreads the times evenly over the horizon. */
  spread(jitter: number): this {
    for (let j = 0; j < this.times.length; j++)
      this.times[j] = ((j + jitter) * this.model.horizon) / this.times.length
    return this
  }

  measure(claims: ClaimSource, out: Outcome): void {
    const { capital, premium, horizon } = this.model
    const { times, least, cap } = this
    let capped = 0
    let when = 0
    let paid = 0
    let count = 0
    let largest = 0
    let ties = 0
    let lowest = 0
    claims.advance()
    for (let j = 0; j <= times.length; j++) {
      const end = j < times.length ? times[j] : horizon
      let low = j === 0 ? 0 : premium * times[j - 1] - paid
      for (; claims.time <= end; claims.advance()) {
        const { size } = claims
        paid += size
        count++
        capped += size < cap ? size : cap
        const net = premium * claims.time - paid
        if (net < low) low = net
        if (size < largest) continue
        if (size > largest) when = claims.time
        ties = size > largest ? 1 : ties + 1
        largest = size
      }
      if (j > 0) least[j - 1] = capital + low
      lowest = Math.min(lowest, low)
    }
    if (capital + lowest < 0) least.fill(-Infinity)
    for (let j = times.length - 2; j >= 0; j--) least[j] = Math.min(least[j], least[j + 1])
    this.largest = largest
    this.ties = ties
    // The first of several tied claims is not at a uniform time.
    this.when = ties === 1 ? when : horizon * claims.jitter
    this.capped = capped
    out.until = horizon
    out.count = count
    out.paid = paid
  }

  /** The mean over the times of P(a claim there is the largest, and ruin follows), from a tail and its atoms. */
  chance(tailAt: (x: number) => number, massAt: (x: number) => number): number {
    let sum = 0
    for (const least of this.least) {
      sum +=
        least < this.largest ? tailAt(this.largest) + massAt(this.largest) / (this.ties + 1) : tailAt(least)
    }
    return sum / this.least.length
  }
}

export function largestClaim(model: Model): Functional {
  const { claimRate, claims, horizon } = model
  const expected = claimRate * horizon
  const tailAt = (x: number): number => tail(claims, x)
  const massAt = (x: number): number => claims.mass(x)
  const cap = model.capital / 16 + typicalClaim(claims)
  const cappedMean = lazy(() => layerMean(claims, 0, cap))
  const surprise = lazy(() => forecast(model, model.premium - claimRate * cappedMean()))
  const [slack, probe, changed] = [new Slack(model, TIMES, cap), new Slack(model, 1), new Outcome()]

  const evaluate = (source: ClaimSource, out: Outcome): void => {
    slack.spread(source.jitter).measure(source, out)
    out.value = expected * slack.chance(tailAt, massAt)
  }
  // An extra claim is either the largest, or one more among the others.
  const asLargest = ({ path }: Trial, time: number): Slack => {
    probe.times[0] = time
    probe.measure(path.replay(), changed)
    return probe
  }
  const asOther = ({ path, outcome }: Trial, time: number, size: number): number => {
    evaluate(path.replay([{ time, size }]), changed)
    return changed.value - outcome.value
  }
  const extraClaim: ExtraClaims['at'] = (trial, time, { size, weight }) =>
    asLargest(trial, time).chance(tailAt, massAt) + weight * asOther(trial, time, size)

  return boosted<Functional>({
    model,
    tilt: tiltBy(model, 0),
    isPoisson: true,
    paths: poissonPaths(model, tiltBy(model, 0)),
    claimsPerPath: expected + 4 * TIMES,
    ceiling: expected,
    evaluate,
    byClaimRate: ({ value }, order) => (order === 0 ? value : order === 1 ? value / claimRate : 0),
    controls: [() => surprise()(slack.largest, slack.when), () => slack.capped - expected * cappedMean()],
    byLaw: (path, law) => {
      evaluate(path.replay(), changed)
      return expected * slack.chance(law.tail, law.mass)
    },
    extra: {
      // Large claims matter most, so their chance p is raised to about √p.
      draw: ({ random }) => {
        const root = random.uniform()
        return { size: tailQuantile(claims, 2 * Math.log(root)), weight: 2 * root }
      },
      at: extraClaim,
      given: (trial, { time, size }) => asOther(trial, time, size),
      last: (trial, extra) => extraClaim(trial, horizon, extra),
      anywhere: (trial, { size, weight }) =>
        trial.outcome.value / claimRate +
        horizon * weight * asOther(trial, horizon * trial.random.uniform(), size),
    },
  })
}

/** Lévy models near a given one. The transform solves them, to guide its simulation and to check it. */
import { EXPONENT, has, isLevy, LEVY } from '../../models/capabilities.js'
import { isHeavy, type Law, mgf, tail } from '../../models/laws/law.js'
import { layerMean, retained } from '../../models/laws/layer.js'
import { typicalClaim } from '../../models/laws/quantiles.js'
import { scaled } from '../../models/laws/scaled.js'
import { keeping } from '../../models/lazy.js'
import { durationOf, expectedLosses, type Model } from '../../models/model.js'
import { positiveRoot } from '../../models/numerics/roots.js'
import { ruleOf } from '../../models/process/dynamics.js'
import { paidShare } from '../../models/process/payout.js'
import { leastPremium } from '../../models/process/premium.js'
import { sumOfTerms } from '../../models/transforms/term.js'
import { type Bounded, exactly } from '../core/method.js'
import type { Output } from './transform/evaluation.js'
import { BRIEF, type Effort, ROUGH } from './transform/inversion.js'
import { solve } from './transform/ruin.js'

/** The model with a constant premium, Poisson claims that are paid at once, and these changes. Its spec no longer describes it. */
export const asLevy = (
  model: Model,
  changes: Partial<Model> = {},
  volatility = model.dynamics.volatility,
): Model => ({
  ...model,
  dynamics: {
    interarrivalTimes: undefined,
    rule: undefined,
    settlement: undefined,
    volatility,
    maxClaims: Infinity,
    levy: model.dynamics.levy,
    barrier: Infinity,
  },
  capabilities: model.dynamics.levy ? EXPONENT : volatility > 0 ? LEVY : [...LEVY, 'noNoise'],
  ...changes,
})

/** ψ of such a model, and further outputs. */
export function solveLevy(
  model: Model,
  relError: number,
  effort?: Effort,
  outputs: readonly Output[] = [],
): Bounded[] {
  const { capital, horizon, premium, dynamics } = model
  const isCertain =
    (capital === 0 && dynamics.volatility > 0) || (horizon === Infinity && premium <= expectedLosses(model))
  if (isCertain) return [exactly(1), ...outputs.map(() => exactly(0))]
  return solve(model, outputs, relError, effort)
}

/** −∂ log ψ/∂u of such a model, to about a per cent. It is 0 where the transform has no digit. */
function decayRate(levy: Model): number {
  const byCapital: Output = {
    kind: 'derivative',
    term: sumOfTerms([]),
    capital: 1,
    horizon: 0,
    scale: levy.capital,
  }
  const [psi, slope] = solveLevy(levy, 0.01, BRIEF, [byCapital])
  return hasDigit(psi) ? Math.max(0, -slope.value / psi.value) : 0
}

/** The decay rate's slope is taken over this share of the capital. */
const NEARBY = 0.1

/** About ψ⁗/ψ″ in the capital. It is θ² − 5θ′ for the decay rate θ, if ψ's tail is exponential, normal or a high power. */
export function bendOf(levy: Model): number {
  const step = NEARBY * levy.capital
  const [below, above] = [-1, 1].map((side) =>
    decayRate({ ...levy, capital: levy.capital + (side * step) / 2 }),
  )
  return below > 0 && above > 0 ? Math.max(0, ((below + above) / 2) ** 2 - (5 * (above - below)) / step) : 0
}

/** The chance of ruin by one claim while the others run at their mean. A heavy tail's ψ tends to it, where the transform runs out of digits. */
export function byOneClaim({ claims, claimRate, premium }: Model, reserve: number, time: number): number {
  const margin = premium - claimRate * layerMean(claims, 0, reserve)
  return (
    claimRate *
    (margin > 0 ? layerMean(claims, reserve, reserve + margin * time) / margin : time * tail(claims, reserve))
  )
}

/** With no noise, the transform loses its digits at a premium below this share of the claims. It then hardly matters. */
const LEAST_PREMIUM = 1e-4

export const solvablePremium = ({ premium, claimRate, claims, dynamics }: Model): number =>
  dynamics.volatility > 0 ? premium : Math.max(premium, LEAST_PREMIUM * claimRate * typicalClaim(claims))

const capped = keeping<Law>(16)

/** A model with its claims capped, and its premium as it was. */
export const cappedAt =
  (retention: number) =>
  (model: Model): Model => ({
    ...model,
    claims: capped(model.claims, [retention], () => retained(model.claims, { retention, limit: Infinity })),
  })

export const hasDigit = ({ value, low }: Bounded): boolean => low > value / 4

/** ψ of a Lévy model to about a digit, if it can be had. Where a heavy tail leaves none, claims capped near the capital allow a tilt. */
export function roughly(given: Model): Bounded {
  const levy = { ...given, premium: solvablePremium(given) }
  const [whole] = solveLevy(levy, 0.1, ROUGH)
  const { claims, capital, horizon } = levy
  if (hasDigit(whole) || !isHeavy(claims) || !(capital > 0)) return whole
  const [part] = solveLevy(cappedAt(2 ** Math.ceil(Math.log2(capital)))(levy), 0.1, ROUGH)
  return hasDigit(part) ? exactly(Math.max(part.value, byOneClaim(levy, capital, horizon))) : whole
}

/** The same as one number, which is a guess where there is no digit. */
export function roughRuin(levy: Model): number {
  const found = roughly(levy)
  return hasDigit(found)
    ? found.value
    : Math.min(found.high, byOneClaim(levy, levy.capital, levy.horizon) || found.high)
}

/** The most of a claim that is paid before the horizon. */
export const shareInTime = ({ dynamics: { settlement }, claims, horizon }: Model): number =>
  settlement && horizon < Infinity && !Number.isNaN(settlement.rate)
    ? paidShare(settlement, typicalClaim(claims), horizon) || 1
    : 1

/** A delay is looked at over this many times, a factor √2 apart. */
const TIMES = 40

/**
 * The capital that a delay is worth: the lesser of the premium earned while a claim is paid, and of how much larger a
 * claim must be to ruin alone, if the others run at their mean.
 */
function floatOf(model: Model, premium: number): number {
  const { dynamics, claims, claimRate, capital } = model
  if (!dynamics.settlement) return 0
  const [share, size] = [shareInTime(model), typicalClaim(claims)]
  let [before, paid, earned, ruinous] = [0, 0, 0, Infinity]
  for (let k = TIMES; k >= 0; k--) {
    const time = durationOf(model) * 2 ** (-k / 2)
    const paidNow = paidShare(dynamics.settlement, size, time)
    paid += paidNow * (time - before)
    earned += premium * Math.max(0, 1 - paidNow / share) * (time - before)
    ruinous = Math.min(ruinous, (share * (capital + premium * time - claimRate * size * paid)) / paidNow)
    before = time
  }
  return Math.max(0, Math.min(earned, ruinous - capital)) || 0
}

/** The variance over the squared mean of the gamma law that is like these times, if that is above Poisson's 1. */
function dispersionOf(times: Law): number {
  const logDiscount = Math.log(mgf(times, -1 / times.mean))
  const excess = (dispersion: number): number => -Math.log1p(dispersion) / dispersion - logDiscount
  return excess(1) >= 0 ? 1 : positiveRoot(excess, 2, 100, 1e-3)
}

/** The least and the highest premium at the reserves that matter: those up to twice the capital, or as high as a path can get. */
export function premiumRange(model: Model): readonly [least: number, highest: number] {
  const rule = ruleOf(model)
  const reach = has(model, 'noNoise') ? model.capital + mostPremium(model) * model.horizon : Infinity
  const within = (top: number): number[] =>
    (rule.segments?.map(({ from }) => from) ?? [0, model.capital])
      .filter((x) => x < top)
      .concat(0)
      .map(rule.at)
  const least =
    rule.segments && reach < Infinity ? Math.min(rule.at(reach), ...within(reach)) : leastPremium(rule, 0)
  return [least, Math.max(rule.at(2 * model.capital), ...within(2 * model.capital))]
}

/**
 * Claims count by the share that is paid in time, and their delay as capital. A premium rule stands at its least rate.
 * Noise stands for what bursts of claims add to their variance. Each errs toward more ruin, so that no guided path weighs
 * much more than this model's ψ.
 */
export function nearestLevy(model: Model): Model {
  if (isLevy(model)) return model
  const { claimRate, capital, dynamics } = model
  const claims = scaled(model.claims, shareInTime(model))
  const bursts = dynamics.interarrivalTimes
    ? (dispersionOf(dynamics.interarrivalTimes) - 1) * claimRate * typicalClaim(claims) ** 2
    : 0
  const [premium] = premiumRange(model)
  return asLevy(
    model,
    { claims, premium, capital: capital + floatOf(model, premium), horizon: durationOf(model) },
    Math.sqrt(dynamics.volatility ** 2 + bursts),
  )
}

/** The nearest model, and under a premium rule also the one at its highest rate. */
export const nearestLevies = (model: Model): Model[] =>
  model.dynamics.rule
    ? premiumRange(model).map((premium) => ({ ...nearestLevy(model), premium }))
    : [nearestLevy(model)]

/** The highest rate that the premium can reach by the horizon. */
function mostPremium(model: Model): number {
  const { segments, at } = ruleOf(model)
  const last = segments?.at(-1)
  if (!segments || !last) return Infinity
  const most = Math.max(...segments.map(({ rate }) => rate))
  if (last.slope === 0) return most
  const isCapped = segments.length === 1 && has(model, 'noNoise')
  return isCapped ? at(model.capital) * Math.exp(last.slope * model.horizon) : Infinity
}

/** A bound is solved to this share. */
const BOUND_ERROR = 1e-3

/** Bounds on ψ from the Lévy models on either side. A delay, a limit on the claims' number and more premium can only lower it. */
export function solvedBounds(model: Model): readonly [low: number, high: number] {
  const rule = ruleOf(model)
  if (
    model.dynamics.interarrivalTimes ||
    !rule.segments ||
    model.claimRate === 0 ||
    !has(model, 'independentClaims')
  )
    return [0, 1]
  const solve = (changes: Partial<Model>): Bounded => solveLevy(asLevy(model, changes), BOUND_ERROR, BRIEF)[0]
  const above = solve({ claims: scaled(model.claims, shareInTime(model)), premium: leastPremium(rule, 0) })
  const most = has(model, 'poissonArrivals', 'immediatePayment') ? mostPremium(model) : Infinity
  return [isLevy(model) ? above.low : most < Infinity ? solve({ premium: most }).low : 0, above.high]
}

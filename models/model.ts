/** The risk process: reserve = capital + premium × time − claims so far. Ruin is a reserve below zero. */
import * as E from 'fp-ts/lib/Either.js'
import { flow } from 'fp-ts/lib/function.js'
import { type Capability, isClassical } from './capabilities.js'
import { decode } from './codecs/combinators.js'
import type { PremiumSpec } from './codecs/dynamics-spec.js'
import { ModelSpec } from './codecs/model-spec.js'
import { badInput, type Failure, toFailure } from './failure.js'
import { buildLaw } from './laws/build.js'
import type { Law } from './laws/law.js'
import { drift } from './process/drift.js'
import { buildDynamics, capabilitiesOf, type Dynamics, ruleOf } from './process/dynamics.js'
import { leastPremium, type PremiumRule, raised } from './process/premium.js'
import { ceding } from './treaty.js'
import { brief } from './wording.js'

export interface Model {
  /** The plain data that the model was built from. */
  readonly spec: ModelSpec
  /** For renewal arrivals, one over the mean wait. */
  readonly claimRate: number
  /** The law of what is kept of a claim, as the methods use it. Its form may change between releases. */
  readonly claims: Law
  /** The rate in money, net of reinsurance, however the spec gives it. Where it depends on the reserve, the rate at 0. */
  readonly premium: number
  /** What the treaty costs, and the claims that it is expected to pay, in a unit of time. Both are 0 with no treaty. */
  readonly treaty: { readonly cost: number; readonly ceded: number }
  readonly capital: number
  /** Infinite where the spec has none. */
  readonly horizon: number
  /** What it adds to the classical model. Its form may change between releases. */
  readonly dynamics: Dynamics
  readonly capabilities: readonly Capability[]
  /** What reading its files brought up. Every result repeats these. */
  readonly warnings: readonly string[]
}

/** Expected claims in a unit of time. */
export const expectedClaims = ({ claimRate, claims }: Pick<Model, 'claimRate' | 'claims'>): number =>
  claimRate === 0 ? 0 : claimRate * claims.mean

/** The premium at a very large reserve. */
export const eventualPremium = ({ dynamics, premium }: Model): number => dynamics.rule?.eventual ?? premium

/** ρ: expected claims over that premium. There is a net profit where it is below 1. */
export const lossRatio = (model: Model): number =>
  model.claimRate === 0 || eventualPremium(model) === Infinity
    ? 0
    : expectedClaims(model) / Math.max(0, eventualPremium(model))

export const hasHorizon = (model: Model): boolean => model.horizon < Infinity

/** Paths end by a horizon or by a count of claims. */
export const isBounded = (model: Model): boolean =>
  hasHorizon(model) || (model.claimRate > 0 && model.dynamics.maxClaims < Infinity)

export const hasNoise = ({ dynamics }: Model): boolean => dynamics.volatility > 0

/** Whether, from some level at or below the capital, the shortest wait earns back the largest claim. */
function hasFloor({ claims, capital, dynamics }: Model, rule: PremiumRule): boolean {
  const wait = dynamics.interarrivalTimes?.min ?? 0
  const { segments } = rule
  if (!segments || dynamics.settlement) return leastPremium(rule, 0) * wait >= claims.max
  return [capital, ...segments.map(({ from }) => from).filter((x) => x < capital)].some((level) => {
    const state = { reserve: level }
    drift(segments, state, 0, 0, wait)
    return state.reserve - claims.max >= level
  })
}

/** There are no claims, or the premium between two claims always covers the largest. */
export function isRuinImpossible(model: Model): boolean {
  const { claimRate, claims, capital, dynamics } = model
  if (hasNoise(model)) return false
  if (claimRate === 0 || isClassical(model)) return claimRate === 0
  if (claims.max === Infinity) return false
  const rule = ruleOf(model)
  return (
    hasFloor(model, rule) ||
    (claims.max - leastPremium(rule, 0) * (dynamics.interarrivalTimes?.min ?? 0)) * dynamics.maxClaims <=
      capital
  )
}

/** A premium that somewhere covers every claim may hold a path above zero for good, however low it is further up. */
const mayHold = ({ claims, dynamics }: Model): boolean =>
  (dynamics.rule?.segments ?? []).some(
    ({ rate }) => rate * (dynamics.interarrivalTimes?.min ?? 0) >= claims.max,
  )

export function isRuinCertain(model: Model): boolean {
  if (hasNoise(model) && model.capital === 0) return true
  return (
    !isBounded(model) &&
    lossRatio(model) >= 1 &&
    !isRuinImpossible(model) &&
    (hasNoise(model) || !mayHold(model))
  )
}

/** The premium with any loading turned into money. A loading is on the claims before reinsurance. */
function inMoney(premium: PremiumSpec, expected: number): Exclude<PremiumSpec, { loading: number }> {
  if (typeof premium !== 'object' || !('loading' in premium)) return premium
  if (expected > 0 && expected < Infinity) return (1 + premium.loading) * expected
  const why = expected === 0 ? 'no claims are expected' : 'the mean claim is infinite'
  throw badInput(`premium.loading: ${why}, so give the premium as a rate`)
}

/** Builds a model from a spec that needs no checking. Throws where its parts do not fit together. */
export function buildModel(spec: ModelSpec): Model {
  const { capital, horizon = Infinity, reinsurance } = spec
  const gross = buildLaw(spec.claims, 'claims')
  const { kept: claims, ceded } = ceding(gross, reinsurance)
  const claimRate = spec.claimRate ?? 1 / (spec.arrivals ? buildLaw(spec.arrivals, 'arrivals').mean : NaN)
  const treaty = { ceded: claimRate * ceded, cost: (1 + (reinsurance?.loading ?? 0)) * (claimRate * ceded) }
  const net = raised(inMoney(spec.premium, expectedClaims({ claimRate, claims: gross })), -treaty.cost)
  const dynamics = buildDynamics({ ...spec, premium: net }, claims)
  const premium = typeof net === 'number' ? net : (dynamics.rule?.at(0) ?? (net as { rate: number }).rate)
  const model = {
    spec,
    claimRate,
    claims,
    premium,
    treaty,
    capital,
    horizon,
    dynamics,
    capabilities: capabilitiesOf(dynamics),
    warnings: [],
  }
  const least = Math.min(premium, ...(dynamics.rule?.segments ?? []).map(({ rate }) => rate))
  if (treaty.cost > 0 && least <= 0 && !isRuinCertain(model)) {
    throw badInput(`reinsurance: the treaty costs ${brief(treaty.cost)}, which leaves no premium`)
  }
  return model
}

/** The premium before reinsurance. */
export const grossPremium = ({ spec, premium, treaty }: Model): number =>
  typeof spec.premium === 'number' ? spec.premium : premium + treaty.cost

export const grossClaims = (model: Model): number => expectedClaims(model) + model.treaty.ceded

/** Checks plain data and builds the model that it describes. */
export const parseModel: (input: unknown) => E.Either<Failure, Model> = flow(
  decode(ModelSpec),
  E.flatMap(E.tryCatchK(buildModel, toFailure)),
)

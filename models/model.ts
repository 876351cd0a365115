/** The risk process: reserve = capital + premium × time − claims so far. Ruin is a reserve below zero. */
import * as E from 'fp-ts/lib/Either.js'
import { flow } from 'fp-ts/lib/function.js'
import { type Calendar, MOST_YEARS, NO_CALENDAR } from './book.js'
import { CAPABILITIES, type Capability, has, isClassical } from './capabilities.js'
import { decode } from './codecs/combinators.js'
import { ModelSpec } from './codecs/model-spec.js'
import { badInput, type Failure, toFailure } from './failure.js'
import type { Law } from './laws/law.js'
import { typicalClaim } from './laws/quantiles.js'
import { levyMean } from './levy/measure.js'
import { partsOf } from './parts/list.js'
import type { Draft } from './parts/part.js'
import { drift } from './process/drift.js'
import { type Dynamics, ruleOf } from './process/dynamics.js'
import {
  leastPremium,
  type PremiumInMoney,
  type PremiumRule,
  premiumRule,
  ratesOf,
} from './process/premium.js'
import type { Programme } from './reinsurance/programme.js'
import type { Cover } from './treaty.js'
import { brief } from './wording.js'

export interface Model {
  /** The plain data that the model was built from. */
  readonly spec: ModelSpec
  /** For renewal arrivals, one over the mean wait. */
  readonly claimRate: number
  /** The law of what is kept of a claim, as the methods use it, with no regard to a treaty's yearly terms. Its form may change between releases. */
  readonly claims: Law
  /** The law of a loss before any terms, and the policy terms and the treaty that leave `claims` of it. Their form may change between releases. */
  readonly losses: Law
  readonly covers: readonly Cover[]
  /** The treaty's terms and prices. Its form may change between releases. */
  readonly programme?: Programme | undefined
  /** Empty unless the spec has them. The other entries are then their totals at time 0. */
  readonly lines: readonly { readonly name: string; readonly model: Model }[]
  /** Its form may change between releases. */
  readonly calendar: Calendar
  /** For a line, that of the mixing factor which is common to its book. */
  readonly commonCv: number
  /** The rate in money, net of all deductions, however the spec gives it. Where it depends on the reserve, the rate at 0. */
  readonly premium: number
  /** The premium and the expected claims before any deduction. Its form may change between releases. */
  readonly gross: { readonly premium: PremiumInMoney; readonly claims: number }
  /** What is paid out of the premium, in words, and the share of a rise in the premium that this leaves. */
  readonly deductions: readonly string[]
  readonly netShare: number
  /** What the treaty costs, and the claims that it is expected to pay but for yearly terms, in a unit of time. Both are 0 with no treaty. */
  readonly treaty: { readonly cost: number; readonly ceded: number }
  readonly capital: number
  /** Infinite where the spec has none. */
  readonly horizon: number
  /** The force of interest at which payments are valued. */
  readonly discount: number
  /** For a model that is simulated in place of another: that one, and how to make the same of its neighbours. */
  readonly origin?: { readonly model: Model; readonly of: (model: Model) => Model }
  /** What it adds to the classical model. Its form may change between releases. */
  readonly dynamics: Dynamics
  readonly capabilities: readonly Capability[]
  /** What reading its files brought up. Every result repeats these. */
  readonly warnings: readonly string[]
}

/** Expected claims in a unit of time. */
export const expectedClaims = ({ claimRate, claims }: Pick<Model, 'claimRate' | 'claims'>): number =>
  claimRate === 0 ? 0 : claimRate * claims.mean

/** Those and the mean of any Lévy losses. */
export const expectedLosses = (model: Model): number => expectedClaims(model) + levyMean(model.dynamics.levy)

/** The premium at a very large reserve. */
export const eventualPremium = ({ dynamics, premium }: Model): number => dynamics.rule?.eventual ?? premium

/** ρ: expected claims over that premium. There is a net profit where it is below 1. */
export const lossRatio = (model: Model): number =>
  expectedLosses(model) === 0 || eventualPremium(model) === Infinity
    ? 0
    : expectedLosses(model) / Math.max(0, eventualPremium(model))

export const hasHorizon = (model: Model): boolean => model.horizon < Infinity

/** Paths end by a horizon or by a count of claims. */
export const isBounded = (model: Model): boolean =>
  hasHorizon(model) || (model.claimRate > 0 && model.dynamics.maxClaims < Infinity)

/** The time that a path may last: its horizon, or about that of the claims which count. */
export const durationOf = ({ horizon, claimRate, dynamics }: Model): number =>
  Math.min(horizon, (dynamics.maxClaims + 1) / claimRate)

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
  if (!has(model, 'independentClaims')) return claimRate === 0 && !dynamics.levy && has(model, 'noCalendar')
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

/** With waits that never fall to 0, the premium at a barrier may earn back every claim. */
const mayHoldUnder = (model: Model): boolean =>
  mayHold(model) ||
  ruleOf(model).at(model.dynamics.barrier) * (model.dynamics.interarrivalTimes?.min ?? 0) >= model.claims.max

/** The reserve falls below where it is at once. */
const isRough = (model: Model): boolean => hasNoise(model) || (model.dynamics.levy?.index ?? 0) > 1

export function isRuinCertain(model: Model): boolean {
  const { levy, barrier } = model.dynamics
  if (isRough(model) && model.capital === 0) return !model.calendar.isYearEnd
  if (!has(model, 'noCalendar')) return false
  // Under a barrier, a run of bad luck comes in the end.
  if (barrier < Infinity)
    return (
      !isBounded(model) &&
      (isRough(model) || levy !== undefined || (model.claimRate > 0 && !mayHoldUnder(model)))
    )
  if (levy) return !hasHorizon(model) && lossRatio(model) >= 1
  return (
    !isBounded(model) &&
    lossRatio(model) >= 1 &&
    !isRuinImpossible(model) &&
    (hasNoise(model) || !mayHold(model))
  )
}

/** What holds where a part is absent. The parts that every spec has give the rest. */
const ABSENT: Partial<Draft> = {
  covers: [],
  lines: [],
  calendar: NO_CALENDAR,
  deductions: [],
  netShare: 1,
  treaty: { ceded: 0, cost: 0 },
  horizon: Infinity,
  volatility: 0,
  maxClaims: Infinity,
  barrier: Infinity,
  discount: 0,
}

/** Builds a model from a spec that needs no checking. Throws where its parts do not fit together. */
export const buildModel = (spec: ModelSpec): Model => buildUnder(spec, 0)

/** A line is built under the factor that is common to its book. */
function buildUnder(spec: ModelSpec, cv: number): Model {
  const parts = partsOf(spec)
  const { income, interarrivalTimes, settlement, volatility, maxClaims, levy, barrier, ...built } =
    parts.reduce((draft, { part, given }) => Object.assign(draft, part.build(given, draft, buildUnder)), {
      ...ABSENT,
      commonCv: cv,
    } as Draft)
  const rule = premiumRule(income, 1e4 * (built.capital + 100 * typicalClaim(built.claims)))
  const model = {
    spec,
    ...built,
    premium: rule?.at(0) ?? ratesOf(income)[0],
    dynamics: { interarrivalTimes, rule, settlement, volatility, maxClaims, levy, barrier },
    capabilities: (Object.keys(CAPABILITIES) as Capability[]).filter((capability) =>
      parts.every(({ part, given }) => part.keeps?.(given, built).includes(capability)),
    ),
    warnings: [],
  }
  if (hasHorizon(model) && model.horizon > MOST_YEARS && !has(model, 'noCalendar'))
    throw badInput(
      `horizon: with mixing, a season, a trend, yearly terms or year ends, time is in years, and the limit is ${MOST_YEARS}`,
    )
  if (model.treaty.cost > 0 && Math.min(...ratesOf(income)) <= 0 && !isRuinCertain(model))
    throw badInput(`reinsurance: the treaty costs ${brief(model.treaty.cost)}, which leaves no premium`)
  return model
}

/** The premium before any deduction. Where it depends on the reserve, the rate at 0. */
export const grossPremium = ({ gross }: Model): number => ratesOf(gross.premium)[0]

export const grossClaims = ({ gross }: Model): number => gross.claims

/** Checks plain data and builds the model that it describes. */
export const parseModel: (input: unknown) => E.Either<Failure, Model> = flow(
  decode(ModelSpec),
  E.flatMap(E.tryCatchK(buildModel, toFailure)),
)

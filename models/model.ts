/** The risk process: reserve = capital + premium × time − claims so far. Ruin is a reserve below zero. */
import * as E from 'fp-ts/lib/Either.js'
import { flow } from 'fp-ts/lib/function.js'
import { decode } from './codecs/combinators.js'
import { ModelSpec } from './codecs/model-spec.js'
import { type Failure, failure, RuinwiseError, toFailure } from './failure.js'
import { buildLaw } from './laws/build.js'
import type { Law } from './laws/law.js'
import { buildDynamics, type Dynamics } from './process/dynamics.js'

export interface Model {
  /** The plain data that the model was built from. */
  readonly spec: ModelSpec
  /** For renewal arrivals, one over the mean wait. */
  readonly claimRate: number
  /** The law as the methods use it. Its form may change between releases. */
  readonly claims: Law
  /** The rate in money, however the spec gives it. Where it depends on the reserve, the rate at 0. */
  readonly premium: number
  readonly capital: number
  /** Infinite where the spec has none. */
  readonly horizon: number
  /** What it adds to the classical model. Its form may change between releases. */
  readonly dynamics: Dynamics | undefined
  /** What reading its files brought up. Every result repeats these. */
  readonly warnings: readonly string[]
}

/** Expected claims in a unit of time. */
export const expectedClaims = ({ claimRate, claims }: Pick<Model, 'claimRate' | 'claims'>): number =>
  claimRate === 0 ? 0 : claimRate * claims.mean

/** The premium at a very large reserve. */
export const eventualPremium = ({ dynamics, premium }: Model): number => dynamics?.rule?.eventual ?? premium

/** ρ: expected claims over that premium. There is a net profit where it is below 1. */
export const lossRatio = (model: Model): number =>
  model.claimRate === 0 || eventualPremium(model) === Infinity
    ? 0
    : expectedClaims(model) / eventualPremium(model)

export const hasHorizon = (model: Model): boolean => model.horizon < Infinity

/** Paths end by a horizon or by a count of claims. */
export const isBounded = (model: Model): boolean =>
  hasHorizon(model) || (model.claimRate > 0 && (model.dynamics?.maxClaims ?? Infinity) < Infinity)

export const hasNoise = ({ dynamics }: Model): boolean => (dynamics?.volatility ?? 0) > 0

/** There are no claims, or the least premium between two claims covers the largest. */
export function isRuinImpossible(model: Model): boolean {
  const { claimRate, claims, premium, capital, dynamics } = model
  if (hasNoise(model)) return false
  if (claimRate === 0 || !dynamics) return claimRate === 0
  const step = claims.max - (dynamics.rule ? 0 : premium * (dynamics.waits?.min ?? 0))
  return step <= 0 || step * dynamics.maxClaims <= capital
}

export const isRuinCertain = (model: Model): boolean =>
  hasNoise(model) && model.capital === 0
    ? true
    : !isBounded(model) && lossRatio(model) >= 1 && !isRuinImpossible(model)

function premiumRate({ premium }: ModelSpec, expected: number, dynamics: Dynamics | undefined): number {
  if (typeof premium === 'number') return premium
  if (typeof premium === 'function' || !('loading' in premium))
    return dynamics?.rule?.at(0) ?? (premium as { rate: number }).rate
  if (expected > 0 && expected < Infinity) return (1 + premium.loading) * expected
  const why = expected === 0 ? 'no claims are expected' : 'the mean claim is infinite'
  throw new RuinwiseError(failure('input', `premium.loading: ${why}, so give the premium as a rate`))
}

/** Builds a model from a spec that needs no checking. Throws where its parts do not fit together. */
export function buildModel(spec: ModelSpec): Model {
  const { capital, horizon = Infinity } = spec
  const claims = buildLaw(spec.claims, 'claims')
  const dynamics = buildDynamics(spec, claims)
  const claimRate = spec.claimRate ?? 1 / (dynamics?.waits?.mean ?? NaN)
  const premium = premiumRate(spec, expectedClaims({ claimRate, claims }), dynamics)
  return { spec, claimRate, claims, premium, capital, horizon, dynamics, warnings: [] }
}

/** Checks plain data and builds the model that it describes. */
export const parseModel: (input: unknown) => E.Either<Failure, Model> = flow(
  decode(ModelSpec),
  E.flatMap(E.tryCatchK(buildModel, toFailure)),
)

/** The risk process: reserve = capital + premium × time − claims so far. Ruin is a reserve below zero. */
import * as E from 'fp-ts/lib/Either.js'
import { flow } from 'fp-ts/lib/function.js'
import { decode } from './codecs/combinators.js'
import { ModelSpec } from './codecs/model-spec.js'
import { type Failure, failure, RuinwiseError, toFailure } from './failure.js'
import { buildLaw } from './laws/build.js'
import type { Law } from './laws/law.js'

export interface Model {
  /** The plain data that the model was built from. */
  readonly spec: ModelSpec
  readonly claimRate: number
  /** The law as the methods use it. Its form may change between releases. */
  readonly claims: Law
  /** The rate in money, however the spec gives it. */
  readonly premium: number
  readonly capital: number
  /** Infinite where the spec has none. */
  readonly horizon: number
  /** What reading its files brought up. Every result repeats these. */
  readonly warnings: readonly string[]
}

/** Expected claims in a unit of time. */
export const expectedClaims = ({ claimRate, claims }: Pick<Model, 'claimRate' | 'claims'>): number =>
  claimRate === 0 ? 0 : claimRate * claims.mean

/** ρ: expected claims over the premium. There is a net profit where it is below 1. */
export const lossRatio = (model: Model): number => expectedClaims(model) / model.premium

export const hasHorizon = (model: Model): boolean => model.horizon < Infinity

export const isRuinCertain = (model: Model): boolean => !hasHorizon(model) && lossRatio(model) >= 1

function premiumRate({ premium, claimRate }: ModelSpec, claims: Law): number {
  if (typeof premium === 'number') return premium
  const expected = expectedClaims({ claimRate, claims })
  if (expected > 0 && expected < Infinity) return (1 + premium.loading) * expected
  const why = expected === 0 ? 'no claims are expected' : 'the mean claim is infinite'
  throw new RuinwiseError(failure('input', `premium.loading: ${why}, so give the premium as a rate`))
}

/** Builds a model from a spec that needs no checking. Throws where its parts do not fit together. */
export function buildModel(spec: ModelSpec): Model {
  const claims = buildLaw(spec.claims, 'claims')
  const { claimRate, capital, horizon = Infinity } = spec
  return { spec, claimRate, claims, premium: premiumRate(spec, claims), capital, horizon, warnings: [] }
}

/** Checks plain data and builds the model that it describes. */
export const parseModel: (input: unknown) => E.Either<Failure, Model> = flow(
  decode(ModelSpec),
  E.flatMap(E.tryCatchK(buildModel, toFailure)),
)

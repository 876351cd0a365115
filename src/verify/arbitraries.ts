/** fast-check arbitraries of plain data, which `parseModel` takes and a failure prints. */
import fc from 'fast-check'
import { decode, flag, mapping, oneOf, satisfying } from '../../models/codecs/combinators.js'
import type { LawSpec } from '../../models/codecs/law-spec.js'
import type { ModelSpec } from '../../models/codecs/model-spec.js'
import { orThrow } from '../../models/failure.js'
import { anyHeavy, anyLight, specOf, withHorizon } from '../../sensitivity/identities/arbitraries.js'

export interface LawOptions {
  /** Default: both. */
  readonly tail?: 'light' | 'heavy' | undefined
}

export interface ModelOptions {
  /** Laws with a finite mean. Default `laws()`. */
  readonly claims?: fc.Arbitrary<LawSpec> | undefined
  /** A horizon of two to eight expected claims. Default false. */
  readonly horizon?: boolean | undefined
}

const arbitrary = satisfying(
  'a fast-check arbitrary',
  (x): x is object => typeof x === 'object' && x !== null && 'generate' in x,
)

/** Claim laws of every family, with a mean of the order of 1. */
export function laws(options: LawOptions = {}): fc.Arbitrary<LawSpec> {
  const { tail } = orThrow(decode(mapping({}, { tail: oneOf('tail', ['light', 'heavy']) }))(options))
  return tail === 'light' ? anyLight : tail === 'heavy' ? anyHeavy : fc.oneof(anyLight, anyHeavy)
}

/** Classical models with a loading of 30 to 80 %, and a capital of up to five mean claims. */
export function models(options: ModelOptions = {}): fc.Arbitrary<ModelSpec> {
  orThrow(decode(mapping({}, { claims: arbitrary, horizon: flag }))(options))
  const endless = specOf(options.claims ?? laws())
  return options.horizon ? withHorizon(endless) : endless
}

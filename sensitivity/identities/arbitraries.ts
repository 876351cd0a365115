/** Random laws and models, as plain data. */
import fc from 'fast-check'
import type { LawSpec } from '../../models/codecs/law-spec.js'
import type { ModelSpec } from '../../models/codecs/model-spec.js'
import { buildLaw } from '../../models/laws/build.js'

type Laws = fc.Arbitrary<LawSpec>
type Specs = fc.Arbitrary<ModelSpec>

/** Evenly spread, where fc.double crowds around zero. */
export const between = (low: number, high: number): fc.Arbitrary<number> =>
  fc.noBias(fc.integer({ min: 0, max: 1000 })).map((k) => low + ((high - low) * k) / 1000)

const record = (name: LawSpec['law'], fields: Record<string, fc.Arbitrary<unknown>>): Laws =>
  fc.record({ law: fc.constant(name), ...fields }, { noNullPrototype: true }) as Laws

export const exponentialLaw = record('exponential', { rate: between(0.5, 2) })

export const phaseTypeLaw: Laws = fc
  .tuple(between(0.1, 0.9), between(1, 4), between(0.1, 0.8), between(0.5, 2))
  .map(([p, a, share, b]) => ({
    law: 'phaseType',
    prob: [p, 1 - p],
    rates: [
      [-a, a * share],
      [0.2 * b, -b],
    ],
  }))

const simpleLightLaws = [
  exponentialLaw,
  phaseTypeLaw,
  record('gamma', { shape: between(0.5, 4), rate: between(0.5, 3) }),
  record('weibull', { shape: between(1.2, 3), scale: between(0.5, 2) }),
  record('inverseGaussian', { mean: between(0.5, 2), shape: between(3, 8) }),
  record('uniform', { min: between(0.1, 1), max: between(1.5, 3) }),
  record('constant', { value: between(0.5, 2) }),
  record('empirical', { values: fc.array(between(0.2, 4), { minLength: 2, maxLength: 6 }) }),
  record('gamma', { shape: between(1, 3), scale: between(0.5, 1), above: between(0.2, 2) }),
]

const mixtureOf = (first: Laws, second: Laws): Laws =>
  fc
    .tuple(between(0.2, 0.8), first, second)
    .map(([p, ...components]) => ({ law: 'mixture', weights: [p, 1 - p], components }))

const simpleLight = fc.oneof(...simpleLightLaws)
export const lightLaws = [...simpleLightLaws, mixtureOf(simpleLight, simpleLight)]

const simpleHeavyLaws = [
  record('pareto', { shape: between(1.5, 3.5), scale: between(0.5, 2) }),
  record('lognormal', { meanlog: between(-1, 1), sdlog: between(0.8, 1.5) }),
  record('weibull', { shape: between(0.4, 0.7), scale: between(0.5, 2) }),
  record('burr', { shape1: between(1.2, 2), shape2: between(1.3, 2), scale: between(0.5, 2) }),
  record('pareto', { shape: between(1.5, 3), scale: between(0.5, 2), above: between(0.5, 2) }),
]
export const heavyLaws = [...simpleHeavyLaws, mixtureOf(fc.oneof(...simpleHeavyLaws), simpleLight)]

const meanOf = (claims: LawSpec): number => buildLaw(claims, 'claims').mean

/** A model with a net profit, whose capital is a few mean claims, and no whole number of them. */
export const specOf = (claims: Laws): Specs =>
  fc
    .tuple(claims, between(0.5, 3), between(0.3, 0.8), between(0.5, 5))
    .map(([claims, claimRate, loading, size]) => ({
      claimRate,
      claims,
      premium: (1 + loading) * claimRate * meanOf(claims),
      capital: size * meanOf(claims) * 1.0137,
    }))

/** The same with a horizon of a few claims. */
export const withHorizon = (spec: Specs): Specs =>
  fc
    .tuple(spec, between(2, 8))
    .map(([spec, claims]) => ({ ...spec, horizon: claims / (spec.claimRate ?? 1) }))

export const anyLight = fc.oneof(...lightLaws)
export const anyHeavy = fc.oneof(...heavyLaws)

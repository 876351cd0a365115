import fc from 'fast-check'
import { orThrow } from '../../models/failure.js'
import { buildLaw } from '../../models/laws/build.js'
import { parseModel } from '../../models/model.js'

export const model = (spec) => orThrow(parseModel(spec))
export const law = (spec) => buildLaw(spec, 'claims')

/** Evenly spread, where fc.double crowds around zero. */
export const between = (low, high) =>
  fc.noBias(fc.integer({ min: 0, max: 1000 })).map((k) => low + ((high - low) * k) / 1000)

const record = (name, fields) => fc.record({ law: fc.constant(name), ...fields }, { noNullPrototype: true })

export const exponentialLaw = record('exponential', { rate: between(0.5, 2) })

export const phaseTypeLaw = fc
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

const mixtureOf = (first, second) =>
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

/** A model with a net profit, whose capital is a few mean claims. */
export const specOf = (claims) =>
  fc
    .tuple(claims, between(0.5, 3), between(0.3, 0.8), between(0.5, 5))
    .map(([claims, claimRate, loading, size]) => ({
      claimRate,
      claims,
      premium: (1 + loading) * claimRate * law(claims).mean,
      capital: size * law(claims).mean * 1.0137,
    }))

/** The same with a horizon of a few claims. */
export const withHorizon = (spec) =>
  fc.tuple(spec, between(2, 8)).map(([spec, claims]) => ({ ...spec, horizon: claims / spec.claimRate }))

export const anyLight = fc.oneof(...lightLaws)
export const anyHeavy = fc.oneof(...heavyLaws)

/** Checks a property on `runs` seeded draws from each of several arbitraries, so that no family is missed. */
export function forEach(arbitraries, runs, property) {
  arbitraries.forEach((arbitrary, i) =>
    fc.assert(
      fc.property(arbitrary, (value) => void property(value)),
      { seed: i + 1, numRuns: runs, endOnFailure: true, includeErrorInReport: true },
    ),
  )
}

export const CONSTANT = { claimRate: 1, claims: { law: 'constant', value: 1 }, premium: 2, capital: 0.5 }
export const GAMMA = {
  claimRate: 3,
  claims: { law: 'gamma', shape: 2.5, rate: 1.25 },
  premium: 7.5,
  capital: 20,
}
export const EXPONENTIAL = { claimRate: 1, claims: { law: 'exponential', rate: 1 }, premium: 1.5, capital: 5 }
export const PARETO = {
  claimRate: 1 / 3,
  claims: { law: 'pareto', shape: 1.5, scale: 1 },
  premium: 1,
  capital: 100,
}

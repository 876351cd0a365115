import fc from 'fast-check'
import { orThrow } from '../../models/failure.js'
import { buildLaw } from '../../models/laws/build.js'
import { parseModel } from '../../models/model.js'

export * from '../../sensitivity/identities/arbitraries.js'

export const model = (spec) => orThrow(parseModel(spec))
export const law = (spec) => buildLaw(spec, 'claims')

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

/** Where the premium goes in a unit of time, at the levels of time 0. */
import { linesOf } from '../../models/book.js'
import type { ModelSpec } from '../../models/codecs/model-spec.js'
import { buildModel, expectedClaims, grossPremium, type Model } from '../../models/model.js'
import { withChanges } from '../../models/paths.js'
import { prefixOf } from '../../models/reinsurance/variants.js'
import { type Expected, expectedOf } from '../../sensitivity/solvers/book/recoveries.js'

export type PremiumSplit = Readonly<
  Record<'premium' | 'claims' | 'expenses' | 'reinsurance' | 'reinstatements' | 'margin', number>
>

/** The law of a net claim knows nothing of yearly terms, so under them a whole year is solved for. */
function expectedInYear(model: Model): Expected | undefined {
  if (!linesOf(model).some(({ yearly }) => yearly))
    return { claims: expectedClaims(model), reinstatements: 0 }
  const trends = linesOf(model).map((_, i) => [`${prefixOf(model, i)}trend`, undefined] as const)
  return expectedOf(buildModel(withChanges({ ...model.spec, horizon: 1 }, trends) as ModelSpec))
}

/** Undefined where the expected claims are infinite or cannot be solved for, or there is no premium. */
export function premiumSplit(model: Model): PremiumSplit | undefined {
  const [premium, expected, reinsurance] = [grossPremium(model), expectedInYear(model), model.treaty.cost]
  if (!expected || !(expected.claims < Infinity && premium > 0)) return undefined
  const { claims, reinstatements } = expected
  const expenses = model.deductions.includes('expenses') ? premium - reinsurance - model.premium : 0
  const margin = model.premium - claims - reinstatements
  return { premium, claims, expenses, reinsurance, reinstatements, margin }
}

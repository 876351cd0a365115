import { orThrow } from '../../models/failure.js'
import { choose } from '../../sensitivity/methods.js'
import { quantityNamed } from '../../sensitivity/quantities.js'
import { model } from './models.js'
import { questionOf, readingOf, STANDARD_ERRORS } from './statistics.js'

/** A quantity and its derivatives by a method, each as { value, standardError }. */
export function figures(method, spec, { of, level, wrt = [], paths = 30_000 } = {}) {
  const book = model(spec)
  const question = {
    ...questionOf(book, wrt, 1, method === 'transform' ? 2e-3 : 0.01),
    quantity: quantityNamed(of, level),
  }
  const { plan } = orThrow(choose(method, book, question))
  if (plan.kind === 'solved')
    return plan
      .solve()
      .map(({ value, low, high }) => ({ value, standardError: (high - low) / 2 / STANDARD_ERRORS }))
  const { values, standardErrors } = readingOf(plan.estimator, paths, JSON.stringify([spec, of]))
  return values.map((value, i) => ({ value, standardError: standardErrors[i] }))
}

export const SMALL = { claimRate: 8, claims: { law: 'lognormal', mean: 1.5, cv: 1.2 }, premium: 16 }
export const FIRE = { claimRate: 1.5, claims: { law: 'pareto', shape: 3.5, scale: 10 }, premium: 9 }
export const YEAR = { capital: 12, horizon: 1 }
export const TERMS = {
  policy: { deductible: 0.4, limit: 8 },
  expenses: { ratio: 0.1, fixed: 1 },
  reinsurance: { retention: 3, limit: 3, retainedShare: 0.9, loading: 0.2 },
}
export const CALENDAR = {
  mixing: { cv: 0.25 },
  season: [3, 1, 0, 2],
  trend: { claimRate: 0.2, claims: 0.3, premium: 0.15 },
}
export const GROUP = {
  ...YEAR,
  mixing: { cv: 0.2 },
  lines: { small: { ...SMALL, mixing: { cv: 0.3 } }, fire: { ...FIRE, policy: { limit: 25 } } },
}

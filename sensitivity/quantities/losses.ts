/** The claims of a horizon after policy terms: gross, ceded and net, for a book and for each line alone. */
import { secondMoment } from '../../models/laws/moments.js'
import type { Law } from '../../models/laws/law.js'
import { mixture } from '../../models/laws/mixture.js'
import { expectedClaims, hasHorizon, type Model } from '../../models/model.js'
import { cededOf } from '../../models/treaty.js'
import { type Bounded, exactly } from '../core/method.js'
import type { Known } from '../sampling/book/losses.js'
import { meansOf, tailFigures } from '../solvers/book/distribution.js'
import { Total } from '../solvers/book/total.js'

export const BASES = ['gross', 'ceded', 'net'] as const

export type Basis = (typeof BASES)[number]

/** One that is infinite is undefined. */
export type LossFigures = Readonly<Record<'mean' | 'standardDeviation' | 'var' | 'tvar', Bounded | undefined>>

/** Whose claims: those of one line by its place, or of all. */
export interface Subject {
  readonly basis: Basis
  readonly line?: number | undefined
}

function withLines(book: Model, lines: Model['lines']): Model {
  const rates = lines.map(({ model }) => model.claimRate)
  const claimRate = rates.reduce((a, b) => a + b)
  const laws = lines.map(({ model }) => model.claims)
  return {
    ...book,
    lines,
    claimRate,
    claims: claimRate > 0 && laws.length > 1 ? mixture(rates, laws) : laws[0],
  }
}

function onBasis(model: Model, basis: Basis): Model {
  const { reinsurance } = model.spec
  if (basis === 'net' || !reinsurance) return basis === 'ceded' ? { ...model, claimRate: 0 } : model
  const ofPolicy = model.covers.slice(0, -1)
  const ceding = {
    law: (law: Law) => cededOf(law, reinsurance),
    size: (size: number) => size - model.covers[ofPolicy.length].size(size),
  }
  const covers = basis === 'gross' ? ofPolicy : [...ofPolicy, ceding]
  return { ...model, covers, claims: covers.reduce((law, cover) => cover.law(law), model.losses) }
}

/** A model whose total is those claims as they arise, with no noise, and with a year for its horizon if it has none. */
export function claimsOf(given: Model, { basis, line }: Subject): Model {
  const { interarrivalTimes } = given.dynamics
  const model = {
    ...given,
    horizon: hasHorizon(given) ? given.horizon : 1,
    dynamics: {
      interarrivalTimes,
      rule: undefined,
      settlement: undefined,
      volatility: 0,
      maxClaims: Infinity,
    },
  }
  const lines = model.lines.filter((_, i) => line === undefined || i === line)
  return lines.length > 0
    ? withLines(
        model,
        lines.map((one) => ({ ...one, model: onBasis(one.model, basis) })),
      )
    : onBasis(model, basis)
}

const finite = (value: number): Bounded | undefined => (value < Infinity ? exactly(value) : undefined)

/** The figures of the total, and each line's Euler share of its tail value at risk. */
export function lossFigures(
  model: Model,
  level: number,
  relError: number,
): readonly [LossFigures, readonly Bounded[]] {
  const mean = finite(meansOf(model).reduce((a, b) => a + b))
  const { quantile, tailMean, allocations } = tailFigures(model, { level, relError, figures: 'all' })
  const standardDeviation = mean && finite(Math.sqrt(new Total(model, Infinity).variance(secondMoment)))
  return [{ mean, standardDeviation, var: quantile, tvar: mean && tailMean }, allocations]
}

/** What needs no simulation, where the rest does. */
export const knownOf = (model: Model): Known => ({
  mean:
    model.dynamics.interarrivalTimes && expectedClaims(model) < Infinity
      ? undefined
      : meansOf(model).reduce((a, b) => a + b),
  hasVariance: (model.claims.tailIndex ?? Infinity) > 2,
})

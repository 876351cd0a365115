/** The claims of a horizon after policy terms: gross, ceded and net, for a book and for each line alone. */
import { isCapped, lawAt, linesOf } from '../../models/book.js'
import { secondMoment } from '../../models/laws/moments.js'
import { mixture } from '../../models/laws/mixture.js'
import { hasHorizon, type Model } from '../../models/model.js'
import { hasYearlyTerms } from '../../models/reinsurance/terms.js'
import { cededUnder } from '../../models/treaty.js'
import { type Bounded, exactly } from '../core/method.js'
import type { Known } from '../sampling/book/losses.js'
import { meansOf, tailFigures } from '../solvers/book/distribution.js'
import { expectedOf } from '../solvers/book/recoveries.js'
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
  const { programme } = model
  if (basis === 'net' || !programme) return basis === 'ceded' ? { ...model, claimRate: 0 } : model
  const { policy, retainedShare, plain, isCapped } = programme
  const covers = basis === 'gross' || isCapped ? policy : [...policy, cededUnder(retainedShare, plain)]
  // Yearly terms act on what is kept, so `claims` stays that.
  return basis === 'ceded' && hasYearlyTerms(programme)
    ? { ...model, covers, programme: { ...programme, isCeded: true } }
    : {
        ...model,
        covers,
        programme: undefined,
        claims: covers.reduce((law, cover) => cover.law(law), model.losses),
      }
}

/** A model whose total is those claims as they arise, with no noise and no Lévy losses, and with a year for its horizon if it has none. */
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
      levy: undefined,
      barrier: Infinity,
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
export function knownOf(model: Model): Known {
  const laws = linesOf(model).flatMap((line) =>
    line.claimRate > 0 && !isCapped(line) ? [lawAt(line, 0)] : [],
  )
  return {
    mean: laws.some(({ mean }) => mean === Infinity) ? Infinity : expectedOf(model)?.claims,
    hasVariance: laws.every(({ tailIndex = Infinity }) => tailIndex > 2),
  }
}

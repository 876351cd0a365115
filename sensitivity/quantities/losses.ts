/** The claims of a horizon after policy terms: gross, ceded and net, for a book and for each line alone. */
import { secondMoment } from '../../models/laws/moments.js'
import type { Law } from '../../models/laws/law.js'
import { hasHorizon, type Model } from '../../models/model.js'
import { cededOf } from '../../models/treaty.js'
import { type Bounded, exactly } from '../core/method.js'
import { meansOf, tailFigures } from '../solvers/book/distribution.js'
import { Total } from '../solvers/book/total.js'

export const BASES = ['gross', 'ceded', 'net'] as const

export type Basis = (typeof BASES)[number]

/** One that is infinite is undefined. */
export type LossFigures = Readonly<Record<'mean' | 'standardDeviation' | 'var' | 'tvar', Bounded | undefined>>

/** The model with no noise, and with a year for its horizon if it has none. */
export const claimsAlone = (model: Model): Model => ({
  ...model,
  horizon: hasHorizon(model) ? model.horizon : 1,
  dynamics: { ...model.dynamics, volatility: 0 },
})

export function onBasis(model: Model, basis: Basis): Model {
  const { reinsurance } = model.spec
  if (model.lines.length > 0)
    return { ...model, lines: model.lines.map((line) => ({ ...line, model: onBasis(line.model, basis) })) }
  if (basis === 'net' || !reinsurance) return basis === 'ceded' ? { ...model, claimRate: 0 } : model
  const ofPolicy = model.covers.slice(0, -1)
  const ceding = {
    law: (law: Law) => cededOf(law, reinsurance),
    size: (size: number) => size - model.covers[ofPolicy.length].size(size),
  }
  return { ...model, covers: basis === 'gross' ? ofPolicy : [...ofPolicy, ceding] }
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

/** By how much the value at risk of a book would rise without each of its layers. All are taken on the same paths, where most of their noise cancels. */
import { lazy } from '../../../models/lazy.js'
import type { Model } from '../../../models/model.js'
import { selected } from '../../core/delta-method.js'
import { columns, type Estimator } from '../../core/estimator.js'
import type { SampleEstimate } from '../../core/sample-estimate.js'
import { valueAtRisk } from '../../quantities/value-at-risk.js'
import { COST, eventsOf, layoutOf } from './layout.js'
import { BookSampler, PLAIN } from './paths.js'
import { payoffOf, tailReadout } from './payoffs.js'
import { located, pilotFor } from './pilot.js'
import { shortfallOf } from './shortfall.js'
import { aggregationFor } from './threshold.js'

/** The tail at the threshold, the density and the atom. */
const AROUND = 3

/** It has an output for each of the `others`, which differ from the model in their treaties alone. */
export function savingsEstimator(
  model: Model,
  others: readonly Model[],
  level: number,
  relError: number,
): Estimator {
  const quantity = valueAtRisk(level)
  const { aggregates, bias } = aggregationFor(model, { quantity, derivatives: [], relError }, others)
  const layout = layoutOf(model, aggregates)
  const layouts = [layout, ...others.map((other) => layoutOf(other, aggregates, layout))]
  const shortfalls = layouts.map((own) => shortfallOf(own))
  const pilots = lazy(() => {
    const { proposal } = pilotFor(layout, shortfalls[0], 1 - level)
    return shortfalls.map((shortfall) => located(layout, proposal, shortfall, 1 - level))
  })
  const readout = (raw: SampleEstimate): SampleEstimate => {
    const [own, ...rest] = pilots().map((pilot, j) => {
      const around = selected(
        raw,
        [0, 0, 1, 2].map((k) => AROUND * j + k),
      )
      const { values, standardErrors } = tailReadout({ level, figure: 'quantile' }, pilot, around)
      // The part of the error that comes from the tail.
      const ofTail = Math.min(standardErrors[0], around.standardErrors[0] / around.values[2] || 0)
      return {
        value: values[0],
        error: standardErrors[0],
        ofTail,
        correlation: raw.correlation[0][AROUND * j],
      }
    })
    return {
      paths: raw.paths,
      values: rest.map(({ value }) => value - own.value),
      standardErrors: rest.map(({ error, ofTail, correlation }) =>
        Math.sqrt(Math.max(0, error ** 2 + own.error ** 2 - 2 * correlation * ofTail * own.ofTail)),
      ),
      correlation: [],
      dominance: rest.map(() => 0),
    }
  }
  return {
    outputs: AROUND * layouts.length,
    controls: 0,
    work: (COST + others.length) * eventsOf(layout),
    ceiling: 1 / PLAIN,
    sizes: [1 / PLAIN],
    allowances: [bias],
    readout,
    sample: (random, paths) => {
      const arounds = pilots().map((pilot, j) => payoffOf(layouts[j].model, quantity, pilot, 1).around)
      const [sampler, out] = [
        new BookSampler(layout, pilots()[0].proposal, random),
        columns(AROUND * layouts.length, paths),
      ]
      for (let n = 0; n < paths; n++) {
        const path = sampler.next()
        for (let j = 0; j < shortfalls.length; j++) {
          const loss = shortfalls[j](path)
          for (let k = 0; k < AROUND; k++) out[AROUND * j + k][n] = path.weight * arounds[j][k](loss)
        }
      }
      return out
    },
  }
}

/** A layer's first year, where it cannot be solved for. */
import { lazy } from '../../../models/lazy.js'
import type { Model } from '../../../models/model.js'
import { recoveredAt, reinstatedAt } from '../../../models/reinsurance/account.js'
import type { Programme } from '../../../models/reinsurance/programme.js'
import { columns, type Estimator } from '../../core/estimator.js'
import { valueAtRisk } from '../../quantities/value-at-risk.js'
import { COST, eventsOf, layoutOf } from './layout.js'
import { Kept } from './kept.js'
import { totalsOn } from './losses.js'
import { type BookPath, BookSampler, PLAIN } from './paths.js'
import { pilotFor } from './pilot.js'
import { aggregationFor } from './threshold.js'

/**
 * For one line and one year. `place` counts the layers and then the stop-loss. Its outputs are the chances of attaching
 * and of being used up, the recoveries, and the reinstatement premiums.
 */
export function recoveriesEstimator(
  model: Model,
  programme: Programme,
  place: number,
  relError: number,
): Estimator {
  const { aggregates, bias } = aggregationFor(model, { quantity: valueAtRisk(), derivatives: [], relError })
  const given = layoutOf(model, aggregates)
  const layout = {
    ...given,
    lines: given.lines.map((line) => ({ ...line, covers: programme.policy, yearly: programme })),
  }
  const [kept, layer] = [new Kept(layout), programme.layers.at(place) ?? programme.stopLoss]
  const follow = totalsOn(layout, new Float64Array(1), kept)
  const totalOf = (path: BookPath): number => {
    follow(path)
    return kept.accounts[0]?.totals.at(place) ?? kept.accounts[0]?.left ?? NaN
  }
  const pilot = lazy(() => pilotFor(layout, (path) => totalOf(path) - (layer?.aggregateDeductible ?? 0)))
  return {
    outputs: 4,
    controls: 0,
    work: COST * eventsOf(layout),
    ceilings: [1 / PLAIN, 1 / PLAIN],
    allowances: [bias, bias, bias],
    sample: (random, paths) => {
      const [sampler, out] = [new BookSampler(layout, pilot().proposal, random), columns(4, paths)]
      for (let n = 0; layer && n < paths; n++) {
        const path = sampler.next()
        const recovered = recoveredAt(layer, totalOf(path))
        out[0][n] = path.weight * Number(recovered > 0)
        out[1][n] = path.weight * Number(recovered >= layer.aggregateLimit * (1 - 1e-12))
        out[2][n] = path.weight * recovered
        out[3][n] = path.weight * layer.price * reinstatedAt(layer, recovered)
      }
      return out
    },
  }
}

/** What a layer is expected to pay in a year, and the price that a loading gives it (Sundt 1991; Mata 2000). */
import { layerMean } from '../laws/layer.js'
import { type Approximate, type Near, sumOver, totalNear, type Year } from './layer-total.js'
import { type LayerTerms, topOf } from './terms.js'

export interface Recoveries {
  readonly ceded: Approximate
  /** The expected reinstatement premiums, as a share of the price. */
  readonly reinstated: Approximate
  /** The chances that it pays anything, and all that it can. */
  readonly attachment: Approximate
  readonly exhaustion: Approximate
}

/** Once the total passes a size with a chance this far below that of attaching, larger sizes add nothing. */
const NEGLIGIBLE = 1e-11

const NONE: Approximate = { value: 0, error: 0 }

export function recoveriesOf(year: Year, layer: LayerTerms): Recoveries {
  const { retention, limit, aggregateDeductible, aggregateLimit, reinstatements } = layer
  const start = totalNear(year, layer, aggregateDeductible)
  let latest = start
  const at = (used: number): Near =>
    (latest =
      Math.abs(latest.above.value) <= NEGLIGIBLE * start.above.value && latest !== start
        ? { ...latest, reached: NONE }
        : totalNear(year, layer, aggregateDeductible + used))
  const between = (from: Approximate, to: Approximate, weight = 1): Approximate => ({
    value: weight * Math.max(0, to.value - from.value),
    error: Math.abs(weight) * (from.error + to.error),
  })
  const paidFor = reinstatements.slice(0, reinstatements.findLastIndex(Boolean) + 1)
  const shares = paidFor.map((rate, k) => between(latest.limited, at((k + 1) * limit).limited, rate / limit))
  const end =
    aggregateLimit < Infinity
      ? at(aggregateLimit)
      : {
          limited: { value: sumOver(year, (law) => layerMean(law, retention, topOf(layer))), error: 0 },
          reached: NONE,
        }
  const chance = ({ value, error }: Approximate): Approximate => ({
    value: Math.max(0, Math.min(1, value)),
    error,
  })
  return {
    ceded: between(start.limited, end.limited),
    reinstated: shares.reduce(
      (sum, { value, error }) => ({ value: sum.value + value, error: sum.error + error }),
      NONE,
    ),
    attachment: chance(start.above),
    exhaustion: chance(end.reached),
  }
}

/** The price at which the expected price, with its reinstatements, is the expected recoveries. */
export const purePrice = ({ ceded, reinstated }: Recoveries): Approximate => {
  const value = ceded.value / (1 + reinstated.value)
  return { value, error: ceded.error + value * reinstated.error }
}

/** A treaty's running totals in one year, as the claims come. */
import type { Programme } from './programme.js'
import type { LayerTerms } from './terms.js'

/** What a layer has paid, once its losses have this total. */
export const recoveredAt = ({ aggregateDeductible, aggregateLimit }: LayerTerms, total: number): number =>
  Math.min(Math.max(total - aggregateDeductible, 0), aggregateLimit)

/** What a stop-loss leaves of a total. It is written so as to lose no digits to a huge claim. */
export const leftAt = ({ aggregateDeductible, aggregateLimit }: LayerTerms, total: number): number =>
  Math.min(total, aggregateDeductible) + Math.max(0, total - aggregateDeductible - aggregateLimit)

/** The reinstatement premiums for so much of the cover, as a share of the price. */
export function reinstatedAt({ limit, reinstatements }: LayerTerms, recovered: number): number {
  let sum = 0
  for (let k = 0; k < reinstatements.length && k * limit < recovered; k++)
    sum += reinstatements[k] * Math.min(1, recovered / limit - k)
  return sum
}

export class Account {
  /** The reinstatement premium that the latest claim brought. */
  premium = 0.5
  /** The total of each layer's losses, and that of what the layers left. */
  readonly totals: Float64Array
  left = 0.5
  private readonly spare: Float64Array

  constructor(readonly programme: Programme) {
    this.totals = new Float64Array(programme.layers.length)
    this.spare = this.totals.slice()
    this.open()
  }

  /** Starts a year. */
  open(): void {
    this.totals.fill(0)
    this.left = this.premium = 0
  }

  /** What is kept of a claim, or what is ceded where that is in question. */
  claim(size: number): number {
    const { programme, totals } = this
    const share = programme.retainedShare * size
    let kept = share
    this.premium = 0
    for (let j = 0; j < totals.length; j++) {
      const layer = programme.layers[j]
      if (share <= layer.retention) continue
      const before = recoveredAt(layer, totals[j])
      const after = recoveredAt(layer, (totals[j] += Math.min(share - layer.retention, layer.limit)))
      kept -= after - before
      if (after > before)
        this.premium += layer.price * (reinstatedAt(layer, after) - reinstatedAt(layer, before))
    }
    return this.settled(size, kept)
  }

  /** The same for claims that reach no yearly term of a layer, given what the layers leave of them. If any is ceded, they reach no layer. */
  smallClaims(kept: number): number {
    this.premium = 0
    return this.settled(kept / this.programme.retainedShare, kept)
  }

  /** What one more claim would cost, with its reinstatement premium. */
  costOf(size: number): number {
    const [left, totals] = [this.left, this.spare]
    totals.set(this.totals)
    const cost = this.claim(size) + this.premium
    this.totals.set(totals)
    this.left = left
    return cost
  }

  private settled(size: number, kept: number): number {
    const { stopLoss, isCeded } = this.programme
    const before = this.left
    this.left += kept
    const net = stopLoss ? leftAt(stopLoss, this.left) - leftAt(stopLoss, before) : kept
    return isCeded ? size - net : net
  }
}

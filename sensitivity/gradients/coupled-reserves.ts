/**
 * The reserves of neighbouring models on the claims that are being drawn. Under a premium rule they drift apart, and a
 * derivative rests on the paths where one is ruined and another is by then safe. A tilt that suited the safe one would
 * make those paths very rare and give them huge weights. So the tilt follows the lowest reserve that is not yet ruined.
 */
import type { Model } from '../../models/model.js'
import { flowOf } from '../../models/process/dynamics.js'
import type { Flow } from '../../models/process/flow.js'
import { streamOf } from '../../models/random/stream.js'
import { type Coupling, couplingOf } from './coupling.js'

const netOf = ({ reserve, payout }: Flow): number => reserve - payout.unpaid

export class CoupledReserves {
  private readonly parts: readonly (Coupling & { readonly start: () => Flow })[]
  private flows: (Flow | undefined)[] = []

  constructor(centre: Model, neighbours: readonly Model[]) {
    this.parts = neighbours.map((model) => {
      const start = flowOf(model)
      return { ...couplingOf(centre, model), start: () => start(() => streamOf(0.5)) }
    })
  }

  restart(): void {
    this.flows = this.parts.map(({ start }) => start())
  }

  add(gap: number, size: number): void {
    const { flows, parts } = this
    for (let i = 0; i < flows.length; i++) {
      const flow = flows[i]
      if (!flow) continue
      const isRuined = flow.advance(parts[i].wait(gap, 0.5)) < Infinity
      if (isRuined || (flow.reserve -= flow.payout.add(parts[i].resize(size, 0.5))) < 0) flows[i] = undefined
    }
  }

  /** The lowest of them and one more. */
  lowest(other: Flow): Flow {
    let lowest = other
    for (const flow of this.flows) if (flow && netOf(flow) < netOf(lowest)) lowest = flow
    return lowest
  }
}

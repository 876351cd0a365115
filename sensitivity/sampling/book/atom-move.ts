/** A quantile often lies on an atom, such as the retention of a stop-loss. It then moves with a parameter as that atom does. */
import type { Model } from '../../../models/model.js'
import type { Parameter } from '../../../models/parameter.js'
import { stream } from '../../../models/random/stream.js'
import { neighbours } from '../../../models/tangent.js'
import type { Neighbour } from '../../gradients/book.js'
import { type Layout } from './layout.js'
import { BookSampler } from './paths.js'
import type { AtomMove, Payoff } from './payoffs.js'
import type { Pilot } from './pilot.js'
import { shortfallOf } from './shortfall.js'

const PATHS = 2000

/** From the paths that lie on the atom at the threshold. Where they disagree, that gives the error. */
export function atomMove(
  layout: Layout,
  { proposal }: Pilot,
  { around: [, , isOnAtom] }: Payoff,
  parameter: Parameter,
  beside: (model: Model) => Neighbour,
): AtomMove | undefined {
  const { below, above, span } = neighbours(layout.model, parameter)
  const isDown = parameter.value === parameter.high || parameter.part === 'horizon'
  const near = beside(isDown ? below : above)
  const step = isDown
    ? parameter.part === 'horizon'
      ? below.horizon - layout.model.horizon
      : -span
    : span / 2
  const [sampler, shortfall] = [new BookSampler(layout, proposal, stream('atom')), shortfallOf(layout)]
  let [least, most] = [Infinity, -Infinity]
  for (let n = 0; n < PATHS; n++) {
    const path = sampler.next()
    const value = shortfall(path)
    if (!isOnAtom(value)) continue
    const slope = (near.shortfall(path) - value) / step
    ;[least, most] = [Math.min(least, slope), Math.max(most, slope)]
  }
  const isWide = !layout.isAdditive || near.isResized || parameter.part === 'horizon'
  return least <= most ? { value: (least + most) / 2, error: (most - least) / 2, isWide } : undefined
}

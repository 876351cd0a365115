/** Of a loss Z the insurer pays min(max(Z − deductible, 0), limit). Losses that it pays nothing of still count as claims. */
import type * as t from 'io-ts'
import { CLASSICAL } from '../capabilities.js'
import { checked, described, mapping, nonNegative, positive } from '../codecs/combinators.js'
import { badInput } from '../failure.js'
import type { Law } from '../laws/law.js'
import { type LinearPiece, piecewiseLinear, valueOn } from '../laws/piecewise-linear.js'
import { keeping } from '../lazy.js'
import { parameter } from '../parameter.js'
import { MONEY } from '../units.js'
import type { Part } from './part.js'

const PolicySpec = checked(
  mapping({}, { deductible: nonNegative, limit: positive }),
  ({ deductible, limit }) =>
    (deductible ?? limit) === undefined ? ['', 'give a deductible, a limit, or both'] : undefined,
)

/** A change of the capital or the premium must leave the very same law. */
const kept = keeping<Law>(16)

export const policy: Part<t.TypeOf<typeof PolicySpec>> = {
  codec: described(PolicySpec, 'The deductible and the limit of each policy. Reinsurance comes after.'),
  build: ({ deductible = 0, limit = Infinity }, { claims }) => {
    const pieces: LinearPiece[] = [
      ...(deductible > 0 ? [{ from: 0, value: 0, slope: 0 }] : []),
      { from: deductible, value: 0, slope: 1 },
      ...(limit < Infinity ? [{ from: deductible + limit, value: limit, slope: 0 }] : []),
    ]
    const law = (losses: Law): Law => kept(losses, [deductible, limit], () => piecewiseLinear(losses, pieces))
    if (!(law(claims).mean > 0))
      throw badInput(`policy.deductible: no loss exceeds ${deductible}, so nothing would be paid`)
    return { claims: law(claims), covers: [{ law, size: (loss) => valueOn(pieces, loss) }] }
  },
  keeps: () => CLASSICAL,
  entries: ({ deductible, limit }) =>
    Object.entries({ deductible, limit }).flatMap(([key, value]) =>
      value ? [parameter(`policy.${key}`, value, MONEY, { kinks: 'atoms' })] : [],
    ),
  optional: ['policy.deductible', 'policy.limit'],
}

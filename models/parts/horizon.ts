import { CLASSICAL } from '../capabilities.js'
import { described, positive } from '../codecs/combinators.js'
import { parameter } from '../parameter.js'
import { TIME } from '../units.js'
import type { Part } from './part.js'

export const horizon: Part<number> = {
  codec: described(positive, 'Only ruin up to this time counts. Absent means for ever.'),
  build: (horizon) => ({ horizon }),
  keeps: () => CLASSICAL,
  entries: (value) => [parameter('horizon', value, TIME, { tangent: { horizon: 1 } })],
  optional: ['horizon'],
}

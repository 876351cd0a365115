/** Further losses, with the Lévy density intensity × x^{−1−index} e^{−tempering × x}. No policy terms or treaty apply to them. */
import type * as t from 'io-ts'
import { EXPONENT } from '../capabilities.js'
import { checked, described, mapping, nonNegative, numberThat, positive } from '../codecs/combinators.js'
import { levyTangentTerms, levyTerm } from '../levy/term.js'
import { parameter } from '../parameter.js'
import { PURE } from '../units.js'
import type { Part } from './part.js'

/** At an index of 1 the mean, or its compensation, is infinite; so close to it, rounding takes over. */
const GAP = 1e-3

const index = numberThat(
  `a number from 0 to ${1 - GAP}, or from ${1 + GAP} to ${2 - GAP}`,
  (x) => x >= 0 && x <= 2 - GAP && (x <= 1 - GAP || x >= 1 + GAP),
  { minimum: 0, maximum: 2 - GAP },
)

const LevySpec = checked(
  mapping({ intensity: positive, index }, { tempering: nonNegative }),
  ({ index, tempering }) =>
    index === 0 && !tempering
      ? ['tempering', 'an index of 0 needs a tempering above 0, or the losses are infinite']
      : undefined,
)

export const levy: Part<t.TypeOf<typeof LevySpec>> = {
  codec: described(LevySpec, 'Further losses: a gamma, inverse Gaussian, stable or tempered stable process.'),
  build: ({ intensity, index, tempering = 0 }) => ({ levy: { intensity, index, tempering } }),
  keeps: () => EXPONENT,
  entries: ({ intensity, index, tempering }) => [
    parameter(
      'levy.intensity',
      intensity,
      { money: index, time: -1 },
      { tangent: { levy: { intensity: 1 } } },
    ),
    parameter('levy.index', index, PURE, {
      ...(index < 1 ? { high: 1 - GAP } : { low: 1 + GAP, high: 2 - GAP }),
      ...(index < 1 && tempering && { closed: 0 }),
      tangent: { levy: { index: 1 } },
    }),
    ...(tempering
      ? [
          parameter(
            'levy.tempering',
            tempering,
            { money: -1, time: 0 },
            { tangent: { levy: { tempering: 1 } } },
          ),
        ]
      : []),
  ],
  optional: ['levy.tempering'],
  terms: ({ dynamics }) => (dynamics.levy ? [[1, levyTerm(dynamics.levy)]] : []),
  tangentTerms: ({ dynamics }, tangent) =>
    dynamics.levy && tangent.levy ? levyTangentTerms(dynamics.levy, tangent.levy) : [],
}

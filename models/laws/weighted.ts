/** Some values, each with its chance: a mixture of constants. */
import { checked, listOf, nonNegative } from '../codecs/combinators.js'
import { parameter } from '../parameter.js'
import { MONEY } from '../units.js'
import { discrete } from './discrete.js'
import { addsUpToOne, family, lawOf, shares } from './family.js'
import { mixture } from './mixture.js'

/** Each value is a part of a mixture. `empirical` takes millions. */
const MOST_VALUES = 1000

const numbers = listOf(nonNegative, MOST_VALUES)

export const discreteFamily = family({
  hasAtoms: true,
  codec: checked(lawOf('discrete', { values: numbers, weights: numbers }, {}), ({ values, weights }) => {
    if (weights.length !== values.length)
      return ['weights', `expected one for each of the ${values.length} values, found ${weights.length}`]
    if (!values.some((value, i) => value * weights[i] > 0))
      return ['values', 'at least one claim must be above 0']
    return addsUpToOne('weights', weights)
  }),
  build: ({ values, weights }) =>
    mixture(
      weights,
      values.map((value) => discrete([value])),
    ),
  entries: ({ values, weights }) => [
    ...values.flatMap((value, i) =>
      value > 0 ? [parameter(`values.${i}`, value, MONEY, { kinks: 'atoms' })] : [],
    ),
    ...shares('weights', weights),
  ],
})

import { type Codec, numberThat } from '../../models/codecs/combinators.js'
import { MOST_ORDER } from '../../sensitivity/core/question.js'

export const wholeNumber = (least: number, most: number): Codec<number> =>
  numberThat(`a whole number from ${least} to ${most}`, (x) => Number.isInteger(x) && x >= least && x <= most)

export const fraction = numberThat('a number above 0 and below 1', (x) => x > 0 && x < 1)
export const order = wholeNumber(1, MOST_ORDER)

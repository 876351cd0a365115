import { expectedClaims, isRuinCertain, type Model } from '../models/model.js'
import { brief } from '../models/wording.js'
import { UNRELIABLE } from './precision.js'
import type { Reading } from './reading.js'

export function whyRuinIsCertain(model: Model): string {
  const expected = expectedClaims(model)
  return expected === Infinity
    ? 'ruin is certain: the mean claim is infinite, so no premium covers it for ever'
    : `ruin is certain: the premium (${brief(model.premium)}) does not exceed the expected claims (${brief(expected)})`
}

export const modelWarnings = (model: Model): string[] => [
  ...model.warnings,
  ...(isRuinCertain(model) ? [whyRuinIsCertain(model)] : []),
]

export const UNDERFLOW = 'ψ is above 0, but too small for a double (about 1e-308)'

/** `names` say what each output is. */
export function readingWarnings(reading: Reading, names: readonly string[]): string[] {
  if (reading.values[0] === 0 && reading.standardErrors[0] > 0) {
    return [
      `none of the ${reading.paths} paths was ruined, so only the upper end of the interval says anything`,
    ]
  }
  const wild = [...new Set(names.filter((_, i) => reading.dominance[i] > UNRELIABLE))]
  return wild.length === 0
    ? []
    : [`a few paths carry most of the error of ${wild.join(', ')}, so its error bar is unreliable`]
}

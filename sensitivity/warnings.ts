import {
  eventualPremium,
  expectedLosses,
  grossPremium,
  hasNoise,
  isRuinCertain,
  type Model,
} from '../models/model.js'
import { isOfClaims } from '../models/parameter.js'
import { parameterAt } from '../models/parameters.js'
import { isDiscretised } from '../models/process/dynamics.js'
import { brief } from '../models/wording.js'
import { UNRELIABLE } from './core/precision.js'
import type { SampleEstimate } from './core/sample-estimate.js'

export function whyRuinIsCertain(model: Model): string {
  const expected = expectedLosses(model)
  if (model.capital === 0 && (hasNoise(model) || (model.dynamics.levy?.index ?? 0) > 1))
    return `ruin is certain: with no capital, the ${hasNoise(model) ? 'noise takes' : 'Lévy losses take'} the reserve below 0 at once`
  if (model.dynamics.barrier < Infinity)
    return 'ruin is certain: the reserve never rises above the dividend barrier, so in the end a run of claims uses it up. Give a horizon, or ask for the dividends'
  return expected === Infinity
    ? 'ruin is certain: the mean claim is infinite, so no premium covers it for ever'
    : `ruin is certain: the premium${model.dynamics.rule ? ' at large reserves' : ''}${model.deductions.length > 0 ? ` after ${model.deductions.join(' and ')}` : ''} (${brief(eventualPremium(model))}) does not exceed the expected claims (${brief(expected)})`
}

export const STEPPED =
  'with dividends or injections, noise beside a premium rule or a delay is simulated in short steps, whose small bias the error bar leaves out'

const DISCRETISED =
  'noise, or an aggregate of small claims, together with a delay or a premium rule other than interest is simulated in short steps, whose small bias the error bar leaves out'

/** `simulated` has noise where it carries small claims in aggregate. */
export const modelWarnings = (model: Model, simulated = model): string[] => [
  ...model.warnings,
  ...(isRuinCertain(model) ? [whyRuinIsCertain(model)] : isDiscretised(simulated) ? [DISCRETISED] : []),
]

/** The prices that stayed as they were in money while these parameters moved, though the file gives them as loadings. */
export function heldPrices(model: Model, paths: readonly string[], symbol = 'ψ'): string[] {
  const varied = paths.flatMap((path) => parameterAt(model, path) ?? [])
  const { premium } = (varied.find(isOfClaims)?.within?.line ?? model).spec
  const isLoaded =
    typeof premium === 'object' && 'loading' in premium && !varied.some(({ part }) => part === 'premium')
  const held = [
    ...(isLoaded ? [`the premium at ${brief(grossPremium(model))}`] : []),
    ...(model.treaty.cost > 0 ? ["the treaty's price"] : []),
  ]
  return held.length > 0 && varied.some(isOfClaims)
    ? [
        `this holds ${held.join(' and ')} as the claims change. With the result written into the file, a loading would be priced afresh, and ${symbol} would differ`,
      ]
    : []
}

export const UNDERFLOW = 'ψ is above 0, but too small for a double (about 1e-308)'

/** `names` say what each output is. */
export function sampleWarnings(reading: SampleEstimate, names: readonly string[]): string[] {
  if ((reading.values[0] === 0 && reading.standardErrors[0] > 0) || reading.neverHit?.includes(true)) {
    return [
      `none of the ${reading.paths} paths was ruined, so only the upper end of the interval says anything. The method auto steers paths to ruin`,
    ]
  }
  const unreliable = [...new Set(names.filter((_, i) => reading.dominance[i] > UNRELIABLE))]
  return unreliable.length === 0
    ? []
    : [`a few paths carry most of the error of ${unreliable.join(', ')}, so its error bar is unreliable`]
}

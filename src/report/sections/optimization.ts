/** The best choice of several parameters at once. */
import { orThrow } from '../../../models/failure.js'
import { optimize, type OptimizeResult } from '../../api/optimize.js'
import { type Block, note, type Section, table, text } from '../blocks.js'
import { posedBy } from '../levers.js'
import { programmes } from '../programmes.js'
import { amount, briefly, chance, errorSource, range } from '../words.js'

function verdict(result: OptimizeResult, isMaximum: boolean): string {
  const { objective, objectiveQuantity, achieved, target, multiplier, converged } = result
  if (!converged)
    return 'The search did not converge. The table shows where it ended, which need not be the best mix.'
  if (target === undefined)
    return `Within the bounds given, the least probability of ruin is ${briefly(chance, objective, 3)}.`
  const name = objectiveQuantity?.toLowerCase()
  const worse = (by: string): string =>
    name ? `${isMaximum ? 'lower' : 'raise'} it by about ${by}` : `cost about ${by} more`
  const price = !multiplier
    ? ''
    : multiplier.value > 0
      ? `A target one tenth lower would ${worse(amount(0.1 * target * multiplier.value, 0, 2))}.`
      : `The target does not bind: the ${name ? 'best' : 'cheapest'} choice meets it anyway.`
  return `Within the bounds given, the ${isMaximum ? 'greatest' : 'least'} ${name ?? 'cost'} that meets the target is ${briefly(amount, objective, 5)}, with a probability of ruin of ${briefly(chance, achieved, 3)}. ${price}`
}

function others({ otherOptima, objectiveQuantity, target, solution }: OptimizeResult): Block[] {
  if (otherOptima.length === 0) return []
  const [name, format] =
    target === undefined ? ['Probability of ruin', chance] : [objectiveQuantity ?? 'Cost', amount]
  return [
    text(
      'Searches from other starts ended at optima that are worse. There may be more, and a better one among them.',
    ),
    table(
      ['Parameter', ...otherOptima.map((_, k) => `Other optimum ${k + 1}`)],
      [
        ...Object.keys(solution).map((path) => [
          path,
          ...otherOptima.map(({ at }) => amount(at[path], 0, 3)),
        ]),
        [`${name}, roughly`, ...otherOptima.map(({ objective }) => format(objective, 0, 3))],
      ],
    ),
  ]
}

export const optimization: Section = {
  key: 'optimization',
  title: 'The best mix',
  applies: ({ options }) => options.vary !== undefined,
  build: async (study) => {
    const posed = posedBy(study.options)
    const result = orThrow(
      await study.run((options) => optimize({ ...{ ...options, paths: undefined }, ...posed })(study.model)),
    )
    const { solution, parameters, objective, achieved, multiplier, otherOptima } = result
    const tried = await programmes(study, result)
    return {
      blocks: [
        text(verdict(result, posed.maximize !== undefined)),
        table(
          ['Parameter', 'Now', 'Best', `Range ${errorSource(parameters)}`, 'Bounds'],
          parameters.map((best) => [
            best.parameter,
            amount(study.valueOf(best.parameter) ?? NaN),
            briefly(amount, { ...best, converged: result.converged }, 4),
            best.bound ? `at its ${best.bound === 'low' ? 'lower' : 'upper'} bound` : range(amount, best),
            posed.vary[best.parameter].map((end) => amount(end)).join(' to '),
          ]),
        ),
        ...others(result),
        ...tried.blocks,
        note('The error from the data is not shown.'),
      ],
      figures: { solution, parameters, objective, achieved, multiplier, otherOptima, ...tried.figures },
      warnings: result.warnings,
    }
  },
}

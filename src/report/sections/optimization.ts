/** The best choice of several parameters at once. */
import { orThrow } from '../../../models/failure.js'
import { optimize, type OptimizeResult } from '../../api/optimize.js'
import { note, type Section, table, text } from '../blocks.js'
import { amount, briefly, chance, errorSource, range } from '../words.js'

function verdict({ objective, achieved, target, multiplier, converged }: OptimizeResult): string {
  if (!converged)
    return 'The search did not converge. The table shows where it ended, which need not be the best mix.'
  if (target === undefined)
    return `Within the bounds given, the least probability of ruin is ${briefly(chance, objective, 3)}.`
  const price = !multiplier
    ? ''
    : multiplier.value > 0
      ? `A target one tenth lower would cost about ${amount(0.1 * target * multiplier.value, 0, 2)} more.`
      : 'The target does not bind: the cheapest choice meets it anyway.'
  return `Within the bounds given, the least cost that meets the target is ${briefly(amount, objective, 5)}, with a probability of ruin of ${briefly(chance, achieved, 3)}. ${price}`
}

export const optimization: Section = {
  key: 'optimization',
  title: 'The best mix',
  applies: ({ options }) => options.vary !== undefined,
  build: async (study) => {
    const { vary = {}, cost } = study.options
    const goal = cost === undefined ? {} : { cost, target: study.target }
    const result = orThrow(
      await study.run((options) =>
        optimize({ ...{ ...options, paths: undefined }, vary, ...goal })(study.model),
      ),
    )
    const { solution, parameters, objective, achieved, multiplier } = result
    return {
      blocks: [
        text(verdict(result)),
        table(
          ['Parameter', 'Now', 'Best', `Range ${errorSource(parameters)}`, 'Bounds'],
          parameters.map((best) => [
            best.parameter,
            amount(study.valueOf(best.parameter) ?? NaN),
            briefly(amount, { ...best, converged: result.converged }, 4),
            best.bound ? `at its ${best.bound === 'low' ? 'lower' : 'upper'} bound` : range(amount, best),
            vary[best.parameter].map((end) => amount(end)).join(' to '),
          ]),
        ),
        note('The error from the data is not shown.'),
      ],
      figures: { solution, parameters, objective, achieved, multiplier },
      warnings: result.warnings,
    }
  },
}

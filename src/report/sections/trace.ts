/** Robbins-Monro at work, on paths of its own, as a check of the answer. */
import { orThrow } from '../../../models/failure.js'
import { calibrate } from '../../api/calibrate.js'
import { count } from '../../format.js'
import { text } from '../blocks.js'
import type { Section } from '../section.js'
import { figuresOf, type Question } from '../study.js'
import { amount, chance, range } from '../words.js'

/** Enough for about seven iterations. */
const PATHS = 32_768

export const trace: Section = {
  key: 'trace',
  title: 'How the target was found',
  applies: (study) => study.questions.some(({ parameter }) => parameter !== undefined),
  build: async (study) => {
    let question = study.questions.at(-1) as Question
    for (const other of study.questions)
      if (other.parameter && figuresOf(await study.answer(other))) question = other
    const { key, parameter } = question as Required<Question>
    const answer = orThrow(await study.answer(question))
    const { target } = study
    const run = orThrow(
      await study.run(
        (options) =>
          calibrate({ ...options, for: parameter, target, method: 'robbins-monro', paths: PATHS })(
            study.model,
          ),
        'trace',
      ),
    )
    const points = run.trace.map(({ value }, i) => ({ x: i + 1, y: value }))
    const result = { x: points.length + 1, y: run.value, interval: run.interval }
    return {
      blocks: [
        text(
          `Robbins-Monro simulates the probability of ruin at a trial ${key}, moves that towards the target, and averages its trials. A second run of ${count(run.paths)} paths, made as a check, puts the ${key} at ${range(amount, run)}. The first gave ${answer.paths > 0 ? range(amount, answer) : amount(answer.value)}.`,
        ),
        {
          kind: 'chart',
          caption: `The trials of that run. A rough search chose the first.`,
          chart: {
            x: { label: 'Iteration', unit: 'whole' },
            y: { label: `Trial ${key}` },
            series: [
              { name: 'Trials', mark: 'line', colour: 0, points },
              { mark: 'dots', colour: 0, points },
              { name: 'Result, with its range from simulation', mark: 'dots', colour: 3, points: [result] },
            ],
          },
          table: {
            header: ['Iteration', `Trial ${key}`, 'Probability of ruin', 'Paths'],
            rows: run.trace.map(({ value, psi, standardError, paths }, i) => [
              String(i + 1),
              amount(value, run.standardError),
              chance(psi, standardError),
              count(paths),
            ]),
          },
        },
      ],
      figures: {
        parameter,
        value: run.value,
        standardError: run.standardError,
        interval: run.interval,
        iterations: run.trace,
      },
    }
  },
}

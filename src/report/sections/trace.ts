/** Robbins-Monro at work, on paths of its own, as a check of the answer. Where that is too much work, the answer's own trials. */
import * as E from 'fp-ts/lib/Either.js'
import { orThrow } from '../../../models/failure.js'
import { withParameter } from '../../../models/parameters.js'
import { derivativeBy } from '../../../sensitivity/core/question.js'
import { calibrate, type CalibrateResult } from '../../api/calibrate.js'
import { count, marked } from '../../format.js'
import { type Section, text } from '../blocks.js'
import { affordable } from '../runs.js'
import { digitsFor, figuresOf, type ReportFigure, type Study } from '../study.js'
import { amount, briefly, chance, errorSource, range } from '../words.js'

/** From four iterations to about seven. */
const ALLOWANCE = { work: 8e6, fewestPaths: 4096, mostPaths: 32_768 }

async function secondRun(
  study: Study,
  { parameter, value }: CalibrateResult,
): Promise<CalibrateResult | undefined> {
  const { model, target } = study
  const there = orThrow(withParameter(parameter, value)(model))
  const plan = affordable(there, [orThrow(derivativeBy(there, 1)(parameter))], ALLOWANCE)
  if (E.isLeft(plan)) return undefined
  const { paths } = plan.right
  const outcome = await study.run(
    (options) => calibrate({ ...options, for: parameter, target, method: 'robbins-monro', paths })(there),
    'trace',
  )
  return E.isRight(outcome) ? outcome.right : undefined
}

function account(key: string, digits: number, answer: CalibrateResult, second?: CalibrateResult): string {
  const said = (run: CalibrateResult): string =>
    run.paths > 0 ? marked(range(amount, run), run) : briefly(amount, run, digits)
  const robbinsMonro = `Robbins-Monro simulates the probability of ruin at a trial ${key}, moves that towards the target, and averages its trials.`
  if (second)
    return `${robbinsMonro} A run of ${count(second.paths)} paths, made as a check, puts the ${key} at ${said(second)}. The answer above is ${said(answer)}.`
  const how =
    answer.paths > 0
      ? robbinsMonro
      : `The probability of ruin was solved for at each trial ${key}, and the trials closed in on the target.`
  return `${how} That gave ${said(answer)}. There is no second run as a check, since no short simulation can make one here.`
}

export const trace: Section = {
  key: 'trace',
  title: 'How the target was found',
  applies: (study) => study.questions.some(({ parameter }) => parameter !== undefined),
  build: async (study) => {
    let question = study.questions.at(-1) as ReportFigure
    for (const other of study.questions)
      if (other.parameter && figuresOf(await study.answer(other))) question = other
    const { key, parameter } = question as Required<ReportFigure>
    const answer = orThrow(await study.answer(question)) as CalibrateResult
    const second = await secondRun(study, answer)
    const digits = digitsFor(question, study.model, answer.value)
    const run = second ?? answer
    const points = run.trace.map(({ value }, i) => ({ x: i + 1, y: value }))
    const { value, standardError, interval } = run
    const result = { x: points.length + 1, y: value, interval }
    const name = marked(`Result, with its range ${errorSource([run])}`, run)
    return {
      blocks: [
        text(account(key, digits, answer, second)),
        {
          kind: 'chart',
          caption: `The trials of that run.${run.paths > 0 ? ' A rough search chose the first.' : ''}`,
          chart: {
            x: { label: 'Iteration', unit: 'whole' },
            y: { label: `Trial ${key}` },
            series: [
              { name: 'Trials', mark: 'line', colour: 0, points },
              { mark: 'dots', colour: 0, points },
              { name, mark: 'dots', colour: 3, points: [result] },
            ],
          },
          table: {
            header: ['Iteration', `Trial ${key}`, 'Probability of ruin', 'Paths'],
            rows: run.trace.map(({ value, psi, standardError, paths }, i) => [
              String(i + 1),
              amount(value, run.standardError, digits),
              psi === 0 && paths > 0 ? 'no path ruined' : chance(psi, standardError),
              count(paths),
            ]),
          },
        },
      ],
      figures: { parameter, value, standardError, interval, iterations: run.trace },
    }
  },
}

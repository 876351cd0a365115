/** What the next best law of the fit would have answered. */
import * as E from 'fp-ts/lib/Either.js'
import type { Estimate } from '../../api/results.js'
import { note, table, text } from '../blocks.js'
import { dataError, hasData } from '../data-error/data-error.js'
import { withEntry } from '../edit-model.js'
import { type Section, unavailable } from '../section.js'
import { figuresOf, type Outcome, type Question, type Study } from '../study.js'
import { briefly, lawName } from '../words.js'

const cell = ({ format, digits }: Question, outcome: Outcome<Estimate>): string =>
  E.isRight(outcome)
    ? briefly(format, outcome.right, digits)
    : outcome.left.kind === 'target'
      ? 'none'
      : 'not found'

async function isOutsideRange(
  study: Study,
  question: Question,
  outcome: Outcome<Estimate>,
): Promise<boolean> {
  const error = hasData(study) ? await dataError(study, question) : undefined
  if (!error || E.isLeft(error) || E.isLeft(outcome)) return false
  const [[low, high], [from, to]] = [error.right.interval, outcome.right.interval]
  return to < low || from > high
}

export const runnerUp: Section = {
  key: 'runnerUp',
  title: 'If the law is another',
  applies: ({ model }) => model.spec.fit?.alternatives !== undefined,
  build: async (study) => {
    const { claims, fit } = study.model.spec
    const other = fit?.alternatives?.[0]
    if (!other) throw unavailable('no other law was fitted')
    const model = withEntry(study.model, 'claims', other.claims)
    const [rows, figures]: [string[][], Record<string, unknown>] = [
      [],
      { law: other.claims.law, fits: other.fits },
    ]
    const outside = []
    for (const question of study.questions) {
      const outcome = await study.ask(question, model, `runner-up/${question.key}`)
      rows.push([question.label, cell(question, await study.answer(question)), cell(question, outcome)])
      figures[question.key] = figuresOf(outcome)
      if (other.fits && (await isOutsideRange(study, question, outcome)))
        outside.push(question.label.toLowerCase())
    }
    const verdict = other.fits
      ? 'The data do not rule it out, so the gap between the columns is a real doubt, on top of the ranges above.'
      : 'The data reject it, so its answers show only how much the choice of law matters.'
    return {
      blocks: [
        text(`The best of the other fitted laws is ${lawName(other.claims)}. ${verdict}`),
        table(['', `This model: ${lawName(claims)}`, `Runner-up: ${lawName(other.claims)}`], rows),
        note('Both columns start from the same premium in money, and the same capital.'),
      ],
      figures,
      warnings:
        outside.length === 0
          ? []
          : [
              `another law (${lawName(other.claims)}) also fits the data, and its answer lies outside the range from the data for: ${outside.join(', ')}`,
            ],
    }
  },
}

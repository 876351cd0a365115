/** What the next best laws of the fit would have answered. */
import * as E from 'fp-ts/lib/Either.js'
import type { Model } from '../../../models/model.js'
import { fittedLines, type RecordedLine } from '../../../sensitivity/fitting/record.js'
import type { Estimate } from '../../api/results.js'
import { type Content, note, type Section, table, text } from '../blocks.js'
import { type Attempted, digitsFor, figuresOf, type ReportFigure, type Study, withEntry } from '../study.js'
import { briefly, isSpliced, lawName, ruinChance, sentence } from '../words.js'
import { type DataError, knownError } from '../data-error/data-error.js'

function cell(question: ReportFigure, model: Model, outcome: Attempted<Estimate>): string {
  if (E.isLeft(outcome)) return outcome.left.kind === 'target' ? 'none' : 'not found'
  if (!question.parameter) return ruinChance(model, outcome.right)
  return briefly(question.format, outcome.right, digitsFor(question, model, outcome.right.value))
}

const isOutside = (error: DataError | undefined, found: Estimate | null): boolean =>
  !!error &&
  !!found?.converged &&
  (found.interval[1] < error.interval[0] || found.interval[0] > error.interval[1])

async function otherLaws(
  study: Study,
  { name: line, prefix, spec: { claims }, record }: RecordedLine,
): Promise<Content & { readonly figures: readonly object[] }> {
  const forLine = line === undefined ? '' : ` for ${line}`
  // Laws that fit the bulk alike may part in the tail, so the one that is fitted to the tail alone is always asked.
  const others = (record.alternatives ?? []).filter(
    (other, i) => i === 0 || (other.fits && (i === 1 || isSpliced(other.claims))),
  )
  const rows = [[`This model: ${lawName(claims)}`]]
  for (const question of study.questions)
    rows[0].push(cell(question, study.model, await study.answer(question)))
  const [figures, outside] = [[] as object[], new Set<string>()]
  const gaps = new Map<string, string>()
  for (const other of others) {
    const [model, name] = [withEntry(study.model, `${prefix}claims`, other.claims), lawName(other.claims)]
    const row = [`${name}${other.fits ? '' : ' (rejected)'}`]
    const answers: Record<string, Estimate | null> = {}
    for (const question of study.questions) {
      const outcome = await study.ask(question, model, `${prefix}${name}/${question.key}`)
      row.push(cell(question, model, outcome))
      if (E.isLeft(outcome) && !gaps.has(name)) gaps.set(name, outcome.left.message)
      answers[question.key] = figuresOf(outcome)
      if (other.fits && isOutside(await knownError(study, question), figuresOf(outcome))) outside.add(name)
    }
    rows.push(row)
    const law = isSpliced(other.claims) ? 'spliced' : other.claims.law
    figures.push({ ...(line !== undefined && { line }), law, fits: other.fits, ...answers })
  }
  const verdict = others[0].fits
    ? 'The data rule out none of the others here, so the gaps between the rows are a real doubt, on top of the ranges above.'
    : 'The data reject it, so its answers show only how much the choice of law matters.'
  const warning = `the data also fit another law${forLine} (${[...outside].join('; ')}), which gives an answer outside the range from the data`
  return {
    blocks: [
      text(`The runner-up among the fitted laws${forLine} is ${lawName(others[0].claims)}. ${verdict}`),
      table(['Law of the claims', ...study.questions.map(({ label }) => label)], rows),
      note('Every row starts from the same premium in money, and the same capital.'),
      ...[...gaps].map(([name, why]) => note(sentence(`for ${name}: ${why}`))),
    ],
    figures,
    warnings: outside.size === 0 ? [] : [warning],
  }
}

const withOthers = ({ model }: Study): RecordedLine[] =>
  fittedLines(model.spec).filter(({ record }) => record.alternatives)

export const runnerUp: Section = {
  key: 'otherLaws',
  title: 'If the law is another',
  applies: (study) => withOthers(study).length > 0,
  build: async (study) => {
    const parts = []
    for (const line of withOthers(study)) parts.push(await otherLaws(study, line))
    return {
      blocks: parts.flatMap(({ blocks }) => blocks),
      figures: parts.flatMap(({ figures }) => figures),
      warnings: parts.flatMap(({ warnings = [] }) => warnings),
    }
  },
}

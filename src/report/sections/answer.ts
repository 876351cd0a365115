/** The answers in plain sentences, each with the range that the data leave. */
import * as E from 'fp-ts/lib/Either.js'
import { isRuinImpossible } from '../../../models/model.js'
import type { Estimate } from '../../api/results.js'
import { marked, percent } from '../../format.js'
import { type Block, note, table } from '../blocks.js'
import { crossCheck } from '../cross-check.js'
import { dataError, hasData } from '../data-error/data-error.js'
import type { Section } from '../section.js'
import { digitsFor, figuresOf, type ReportFigure, RUIN, type Study } from '../study.js'
import { amount, briefly, chance, errorSource, range, ruinChance, sentence, unsettled } from '../words.js'

const NEGLIGIBLE = 1e-6

async function dataRange(study: Study, question: ReportFigure): Promise<string | undefined> {
  const error = hasData(study) ? await dataError(study, question) : undefined
  if (!error || E.isLeft(error)) return undefined
  const [low, high] = error.right.interval
  const say = (end: number): string => question.format(end, 0, question.digits - 1)
  const from =
    question === RUIN && low < NEGLIGIBLE && (low === 0 || high > 100 * NEGLIGIBLE) ? 'almost 0' : say(low)
  const answer = figuresOf(await study.answer(question))
  // The runs behind a range are named after its question.
  const converged = answer?.converged === true && !study.isShortAmong(`${question.key}/`)
  return marked(high === Infinity ? `${from} upwards` : `${from} to ${say(high)}`, { converged })
}

function aboutRuin(study: Study, psi: Estimate): string {
  const horizon = study.valueOf('horizon')
  const unit = study.model.spec.fit
    ? `year${horizon === 1 ? '' : 's'}`
    : `unit${horizon === 1 ? '' : 's'} of time`
  const { maxClaims } = study.model.spec
  const limits = [
    ...(horizon === undefined ? [] : [`${amount(horizon)} ${unit}`]),
    ...(maxClaims === undefined
      ? []
      : [maxClaims === 1 ? 'the first claim' : `the first ${amount(maxClaims, 0, 15)} claims`]),
  ]
  const when = limits.length === 0 ? 'at any time in the future' : `within ${limits.join(' and ')}`
  const subject = `The probability of ruin ${when}`
  if (!psi.converged) return unsettled(subject, chance, psi)
  if (isRuinImpossible(study.model)) return `Ruin ${when} is impossible, which meets the target.`
  const odds = psi.value > 1e-9 && psi.value <= 0.2 ? `, about 1 in ${amount(1 / psi.value, 0, 2)}` : ''
  const [low, high] = psi.interval
  const error = psi.paths > 0 ? 'simulation error' : 'numerical error'
  const verdict = high <= study.target ? 'meets' : low > study.target ? 'misses' : `is within ${error} of`
  return `${subject} is ${ruinChance(study.model, psi)}${odds}. That ${verdict} the target of ${chance(study.target)}.`
}

async function about(study: Study, question: ReportFigure): Promise<string> {
  const { key, parameter } = question
  const outcome = await study.answer(question)
  if (E.isLeft(outcome)) {
    const { kind, message } = outcome.left
    if (kind !== 'target') return `${question.label}: not found. ${sentence(message)}`
    const psi = await study.answer(RUIN)
    return E.isRight(psi) && psi.right.value < study.target
      ? `The target is met however small the ${key} is.`
      : sentence(message)
  }
  const digits = digitsFor(question, study.model, outcome.right.value)
  if (!outcome.right.converged)
    return parameter
      ? unsettled(question.label, amount, outcome.right, digits)
      : aboutRuin(study, outcome.right)
  const data = await dataRange(study, question)
  const doubt = data
    ? ` The data allow anything from ${data}.`
    : hasData(study)
      ? ' Its error from the data is not known.'
      : ''
  if (parameter === undefined) return aboutRuin(study, outcome.right) + doubt
  const other = key === 'premium' ? 'capital' : 'premium'
  const now = amount(study.valueOf(parameter) ?? NaN, 0, digits)
  return `With the ${other} unchanged, a ${key} of ${briefly(amount, outcome.right, digits)} meets the target; it is now ${now}.${doubt}`
}

/** One paragraph for each question. */
export async function summaryOf(study: Study): Promise<string[]> {
  const paragraphs = []
  for (const question of study.questions) paragraphs.push(await about(study, question))
  return paragraphs
}

export const answer: Section = {
  key: 'answer',
  title: 'The answer',
  applies: () => true,
  build: async (study) => {
    const [rows, warnings, found]: [string[][], string[], Estimate[]] = [[], [], []]
    for (const question of study.questions) {
      const outcome = await study.answer(question)
      if (E.isLeft(outcome)) continue
      const { label, format } = question
      const digits = digitsFor(question, study.model, outcome.right.value)
      const data = hasData(study) ? [(await dataRange(study, question)) ?? 'not known'] : []
      const value =
        question === RUIN ? ruinChance(study.model, outcome.right) : briefly(format, outcome.right, digits)
      found.push(outcome.right)
      rows.push([label, value, range(format, outcome.right), ...data])
      const isShared = (warning: string): boolean =>
        question === RUIN || study.model.warnings.includes(warning)
      warnings.push(
        ...outcome.right.warnings.map((warning) => (isShared(warning) ? warning : `${label}: ${warning}`)),
      )
    }
    const header = [
      '',
      'Estimate',
      `Range ${errorSource(found)}`,
      ...(hasData(study) ? ['Range from the data'] : []),
    ]
    const meaning = hasData(study)
      ? 'More computing does not narrow the range from the data; only more claims do.'
      : "The ranges take the model's numbers as exact. Numbers that were estimated from claims usually bring a far larger error."
    const level = percent(study.options.confidence)
    const kinds = found.every(({ paths }) => paths > 0)
      ? `Ranges are ${level} intervals.`
      : `The range of a figure that was solved for is its numerical error; any other is a ${level} interval.`
    const check = await crossCheck(study, figuresOf(await study.answer(RUIN)))
    const blocks: Block[] = [
      ...(await summaryOf(study)).map((text): Block => ({ kind: 'lead', text })),
      ...(rows.length > 0 ? [table(header, rows)] : []),
      ...check.blocks,
      note(`Ruin is a reserve below zero, and ψ is its probability. ${kinds} ${meaning}`),
    ]
    return { ...check, blocks, warnings: [...warnings, ...(check.warnings ?? [])] }
  },
}

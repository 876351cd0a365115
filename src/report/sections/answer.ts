/** The answers in plain sentences, each with the range that the data leave. */
import * as E from 'fp-ts/lib/Either.js'
import type { Estimate } from '../../api/results.js'
import { percent } from '../../format.js'
import { type Block, note, table } from '../blocks.js'
import { dataError, hasData } from '../data-error/data-error.js'
import type { Section } from '../section.js'
import { type Question, RUIN, type Study } from '../study.js'
import { amount, briefly, chance, range, sentence } from '../words.js'

const NEGLIGIBLE = 1e-6

async function dataRange(study: Study, question: Question): Promise<string | undefined> {
  const error = hasData(study) ? await dataError(study, question) : undefined
  if (!error || E.isLeft(error)) return undefined
  const [low, high] = error.right.interval
  const say = (end: number): string => question.format(end, 0, question.digits - 1)
  if (question === RUIN && low < NEGLIGIBLE && high > 100 * NEGLIGIBLE) return `almost 0 to ${say(high)}`
  return high === Infinity ? `${say(low)} upwards` : `${say(low)} to ${say(high)}`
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
  if (psi.value === 0 && psi.interval[1] > 0) return `${subject} is below ${chance(psi.interval[1], 0, 2)}.`
  if (psi.value > 0 && psi.value < 1e-300)
    return `${subject} is below ${chance(1e-300)}, which meets the target.`
  const odds = psi.value > 1e-9 && psi.value <= 0.2 ? `, about 1 in ${amount(1 / psi.value, 0, 2)}` : ''
  const [low, high] = psi.interval
  const verdict =
    high <= study.target ? 'meets' : low > study.target ? 'misses' : 'is within simulation error of'
  return `${subject} is ${briefly(chance, psi)}${odds}. That ${verdict} the target of ${chance(study.target)}.`
}

async function about(study: Study, question: Question): Promise<string> {
  const { key, parameter, digits } = question
  const outcome = await study.answer(question)
  if (E.isLeft(outcome)) {
    const { kind, message } = outcome.left
    if (kind !== 'target') return `${question.label}: not found. ${sentence(message)}`
    const psi = await study.answer(RUIN)
    return E.isRight(psi) && psi.right.value < study.target
      ? `The target is met however small the ${key} is.`
      : sentence(message)
  }
  const data = await dataRange(study, question)
  const doubt = data
    ? ` The data allow anything from ${data}.`
    : hasData(study)
      ? ' Its error from the data is not known.'
      : ''
  if (parameter === undefined) return aboutRuin(study, outcome.right) + doubt
  const other = key === 'premium' ? 'capital' : 'premium'
  const now = amount(study.valueOf(parameter) ?? NaN)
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
    const [rows, warnings]: [string[][], string[]] = [[], []]
    for (const question of study.questions) {
      const outcome = await study.answer(question)
      if (E.isLeft(outcome)) continue
      const { label, format, digits } = question
      const data = hasData(study) ? [(await dataRange(study, question)) ?? 'not known'] : []
      rows.push([label, briefly(format, outcome.right, digits), range(format, outcome.right), ...data])
      const isShared = (warning: string): boolean =>
        question === RUIN || study.model.warnings.includes(warning)
      warnings.push(
        ...outcome.right.warnings.map((warning) => (isShared(warning) ? warning : `${label}: ${warning}`)),
      )
    }
    const header = [
      '',
      'Estimate',
      'Range from simulation',
      ...(hasData(study) ? ['Range from the data'] : []),
    ]
    const meaning = hasData(study)
      ? 'More computing narrows the range from simulation; only more claims narrow the range from the data.'
      : "They take the model's numbers as exact. Numbers that were estimated from claims usually bring a far larger error."
    const blocks: Block[] = [
      ...(await summaryOf(study)).map((text): Block => ({ kind: 'lead', text })),
      ...(rows.length > 0 ? [table(header, rows)] : []),
      note(
        `Ruin is a reserve below zero, and ψ is its probability. Ranges are ${percent(study.options.confidence)} intervals. ${meaning}`,
      ),
    ]
    return { blocks, warnings }
  },
}

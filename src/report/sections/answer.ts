/** The answers in plain sentences, each with the range that the data leave. */
import * as E from 'fp-ts/lib/Either.js'
import { isRuinImpossible } from '../../../models/model.js'
import { isTrivial } from '../../../sensitivity/solvers/degenerate.js'
import { modelWarnings } from '../../../sensitivity/warnings.js'
import { CONTRADICTION } from '../../../optimizers/calibration.js'
import { DISAGREEMENT } from '../../../sensitivity/fitting/record.js'
import type { Estimate } from '../../api/results.js'
import { count, marked, percent } from '../../format.js'
import { estimate } from '../../api/estimate.js'
import { type Block, type Content, lead, note, type Section, table, text } from '../blocks.js'
import { hasData, knownError } from '../data-error/data-error.js'
import { digitsFor, figuresOf, type ReportFigure, RUIN, type Study } from '../study.js'
import { amount, briefly, chance, errorSource, range, ruinChance, sentence, unsettled } from '../words.js'
import { affordable } from '../runs.js'

const NEGLIGIBLE = 1e-6

async function dataRange(study: Study, question: ReportFigure): Promise<string | undefined> {
  const error = await knownError(study, question)
  if (!error) return undefined
  const [low, high] = error.interval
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
  const [{ fit, maxClaims }, plural] = [study.model.spec, horizon === 1 ? '' : 's']
  const unit = fit ? `year${plural}` : `unit${plural} of time`
  const limits = [
    horizon !== undefined && `${amount(horizon)} ${unit}`,
    maxClaims !== undefined &&
      `the first ${maxClaims === 1 ? 'claim' : `${amount(maxClaims, 0, 15)} claims`}`,
  ].filter((limit) => limit !== false)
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
  const unknown = hasData(study) ? ' Its error from the data is not known.' : ''
  const doubt = data ? ` The data allow anything from ${data}.` : unknown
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

// One small simulation beside a ψ that was solved for.
const ALLOWANCE = { work: 1e6, fewestPaths: 256, mostPaths: 4096 }

/** A simulation may have no error but rounding, as where every path has the same weight. */
const ROUNDING = 1e-9

export const contradicts = (
  { value, standardError }: Estimate,
  { interval: [low, high] }: Estimate,
): boolean => Math.max(low - value, value - high) > CONTRADICTION * standardError + ROUNDING * high

const leftOut = (why: string): Content => ({
  blocks: [text(sentence(`there is no simulated cross-check: ${why}`))],
})

export async function crossCheck(study: Study, psi: Estimate | null): Promise<Content> {
  const { model } = study
  if (!psi || psi.paths > 0 || isTrivial(model)) return { blocks: [] }
  const plan = affordable(model, [], ALLOWANCE)
  if (E.isLeft(plan)) return leftOut(plan.left)
  // It is over before a worker could start.
  const outcome = await study.run(
    (options) => estimate({ ...options, ...plan.right, threads: 1 })(model),
    'cross-check',
  )
  if (E.isLeft(outcome)) return leftOut(outcome.left.message)
  const check = outcome.right
  const doubts = check.warnings.filter((warning) => !modelWarnings(model).includes(warning))
  const isApart = contradicts(check, psi)
  const within = check.value > 0 && check.standardError > 0 ? ` (${range(chance, check)})` : ''
  const found = `a simulation of ${count(check.paths)} paths by ${check.method} gives ${briefly(chance, check)}${within}`
  const verdict =
    doubts.length > 0 ? doubts.map(sentence).join(' ') : isApart ? 'The two disagree.' : 'The two agree.'
  return {
    blocks: [text(`The probability of ruin was solved for. As a cross-check, ${found}. ${verdict}`)],
    figures: { crossCheck: figuresOf(outcome) },
    warnings:
      isApart && doubts.length === 0
        ? [`the cross-check contradicts the probability of ruin that was solved for: ${found}`]
        : [],
  }
}

export const answer: Section = {
  key: 'answer',
  title: 'The answer',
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
        // The section on the data gives the fit's own.
        ...outcome.right.warnings
          .filter((warning) => !warning.includes(DISAGREEMENT))
          .map((warning) => (isShared(warning) ? warning : `${label}: ${warning}`)),
      )
    }
    const header = ['', 'Estimate', `Range ${errorSource(found)}`]
    if (hasData(study)) header.push('Range from the data')
    const meaning = hasData(study)
      ? 'More computing does not narrow the range from the data; only more claims do.'
      : "The ranges take the model's numbers as exact. Numbers that were estimated from claims usually bring a far larger error."
    const level = percent(study.options.confidence)
    const kinds = found.every(({ paths }) => paths > 0)
      ? `Ranges are ${level} intervals.`
      : `The range of a figure that was solved for is its numerical error; any other is a ${level} interval.`
    const check = await crossCheck(study, figuresOf(await study.answer(RUIN)))
    const blocks: Block[] = [
      ...(await summaryOf(study)).map(lead),
      ...(rows.length > 0 ? [table(header, rows)] : []),
      ...check.blocks,
      note(`Ruin is a reserve below zero, and ψ is its probability. ${kinds} ${meaning}`),
    ]
    return { ...check, blocks, warnings: [...warnings, ...(check.warnings ?? [])] }
  },
}

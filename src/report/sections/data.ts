/** Where the error from the data comes from, and what the range leaves out. */
import * as E from 'fp-ts/lib/Either.js'
import {
  aboutLine,
  areClaimsAsFitted,
  fittedLines,
  isMixingAsFitted,
  isRateAsFitted,
  isTrendAsFitted,
} from '../../../sensitivity/fitting/record.js'
import { quote } from '../../../models/wording.js'
import { count } from '../../format.js'
import { note, type Section, table, text } from '../blocks.js'
import { type DataError, dataError, hasData, type Source } from '../data-error/data-error.js'
import type { Study } from '../study.js'
import { amount, sentence } from '../words.js'

const SOURCES: Readonly<Record<Source['name'], string>> = {
  claimRate: 'Claim rate',
  trend: 'Claim rate and trend',
  mixing: 'Mixing',
  fittedLaw: 'Fitted law',
  sample: 'Observed sizes',
}

const UNBOUNDED =
  'The data do not show that the premium exceeds the expected claims. If it does not, ruin comes sooner or later whatever the capital, which is why that range has no upper limit.'
const OUTDATED = 'The model has been changed since it was fitted, so the errors of the fit no longer apply.'

const wholePercent = (share: number): string =>
  share < 0.01 ? 'under 1 %' : share > 0.99 ? 'over 99 %' : `${Math.round(100 * share)} %`

const ESTIMATES = [
  ['the claim rate', isRateAsFitted],
  ["the claim rate's trend", isTrendAsFitted],
  ['the mixing', isMixingAsFitted],
  ['the claim law', areClaimsAsFitted],
] as const

function staleness({ model: { spec } }: Study): string[] {
  const consequence = 'so the range from the data leaves its error out, and is too narrow'
  const fitted = fittedLines(spec)
  const added = Object.keys((spec.fit && spec.lines) ?? {}).filter(
    (name) => !fitted.some((line) => line.name === name),
  )
  return [
    ...fitted.flatMap((line) =>
      ESTIMATES.filter(([, isAsFitted]) => !isAsFitted(line.spec, line.record)).map(([what]) =>
        aboutLine(line.name, `${what} has been changed since the fit, ${consequence}`),
      ),
    ),
    ...added.map((name) => aboutLine(name, `this line was not in the fit, ${consequence}`)),
  ]
}

function origin({ model: { spec } }: Study): string {
  if (!spec.fit)
    return 'The claim sizes are taken to be a sample. The model does not say how its claim rate was estimated, so that counts as exact.'
  const { count: claims, years, source, amountColumn, inflation } = spec.fit
  const column = amountColumn === undefined ? '' : ` The amounts were read from ${quote(amountColumn)}.`
  const prices =
    inflation === undefined
      ? ''
      : ` Their inflation of ${amount(100 * inflation)} % a year was given, and counts as exact.`
  return `The model was fitted to ${count(claims)} claims over ${amount(years)} year${years === 1 ? '' : 's'}${source ? `, from ${source}` : ''}.${column}${prices} Another such period would have given other estimates.`
}

export const data: Section = {
  key: 'dataError',
  title: 'Uncertainty from the data',
  applies: (study) => study.model.spec.fit !== undefined || hasData(study),
  build: async (study) => {
    const warnings = [...staleness(study), ...(study.model.spec.fit?.warnings ?? [])]
    if (!hasData(study))
      return { blocks: [...(study.model.spec.fit ? [text(origin(study))] : []), text(OUTDATED)], warnings }
    const [found, missing] = [[], []] as [{ key: string; label: string; error: DataError }[], string[]]
    for (const question of study.questions) {
      const outcome = await dataError(study, question)
      if (E.isRight(outcome)) found.push({ ...question, error: outcome.right })
      else if (E.isRight(await study.answer(question)))
        missing.push(`${question.label}: there is no range. ${sentence(outcome.left.message)}`)
    }
    const names = (Object.keys(SOURCES) as Source['name'][]).filter((name) =>
      found.some(({ error }) => name in error.shares),
    )
    const shares = table(
      ['Share of the variance', ...names.map((name) => SOURCES[name])],
      found.map(({ label, error }) => [label, ...names.map((name) => wholePercent(error.shares[name] ?? 0))]),
    )
    const byLine = table(
      ['Share of the variance', ...found.map(({ label }) => label)],
      study.model.lines.map(({ name }) => [
        name,
        ...found.map(({ error }) => wholePercent(new Map(Object.entries(error.lines ?? {})).get(name) ?? 0)),
      ]),
    )
    const isUnbounded = found.some(({ key, error }) => key === 'capital' && error.interval[1] === Infinity)
    const methods = [
      names.some((name) => name !== 'sample') &&
        "The error of a fitted number is carried through the gradient of ψ and the fit's covariance.",
      names.includes('sample') &&
        'The error of the observed sizes comes from a bootstrap, which cannot foresee a claim above the largest so far.',
      'The premium stays fixed in money. The range assumes that the law is of the right kind, and that the future is like the past.',
    ]
    return {
      blocks: [
        text(origin(study)),
        ...(isUnbounded ? [text(UNBOUNDED)] : []),
        ...(names.length > 1 ? [shares] : []),
        ...(study.model.lines.length > 1 && found.length > 0 ? [byLine] : []),
        ...missing.map(text),
        note(methods.filter((method) => method !== false).join(' ')),
      ],
      figures: Object.fromEntries(
        found.map(({ key, error: { value, interval, shares, lines } }) => [
          key,
          { value, interval, shares, ...(lines && { lines }) },
        ]),
      ),
      warnings,
    }
  },
}

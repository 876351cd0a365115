/** Where the error from the data comes from, and what the range leaves out. */
import * as E from 'fp-ts/lib/Either.js'
import { areClaimsAsFitted, isRateAsFitted } from '../../../sensitivity/fitting/record.js'
import { count } from '../../format.js'
import { note, type Section, table, text } from '../blocks.js'
import { type DataError, dataError, hasData, type Source } from '../data-error/data-error.js'
import type { Study } from '../study.js'
import { amount, sentence } from '../words.js'

const SOURCES: Readonly<Record<Source['name'], string>> = {
  claimRate: 'Claim rate',
  fittedLaw: 'Fitted law',
  sample: 'Observed sizes',
}

const UNBOUNDED =
  'The data do not show that the premium exceeds the expected claims. If it does not, ruin comes sooner or later whatever the capital, which is why that range has no upper limit.'
const OUTDATED = 'The model has been changed since it was fitted, so the errors of the fit no longer apply.'

const wholePercent = (share: number): string =>
  share < 0.01 ? 'under 1 %' : share > 0.99 ? 'over 99 %' : `${Math.round(100 * share)} %`

function staleness({ model: { spec } }: Study): string[] {
  const { fit } = spec
  const consequence = 'so the range from the data leaves its error out, and is too narrow'
  return [
    fit && !isRateAsFitted(spec, fit) && `the claim rate has been changed since the fit, ${consequence}`,
    fit && !areClaimsAsFitted(spec, fit) && `the claim law has been changed since the fit, ${consequence}`,
  ].filter((warning) => typeof warning === 'string')
}

function origin({ model: { spec } }: Study): string {
  if (!spec.fit)
    return 'The claim sizes are taken to be a sample. The model does not say how its claim rate was estimated, so that counts as exact.'
  const { count: claims, years, source } = spec.fit
  return `The model was fitted to ${count(claims)} claims over ${amount(years)} year${years === 1 ? '' : 's'}${source ? `, from ${source}` : ''}. Another such period would have given other estimates.`
}

export const data: Section = {
  key: 'dataError',
  title: 'Uncertainty from the data',
  applies: (study) => study.model.spec.fit !== undefined || hasData(study),
  build: async (study) => {
    const warnings = [...staleness(study), ...(study.model.spec.fit?.warnings ?? [])]
    if (!hasData(study)) return { blocks: [text(OUTDATED)], warnings }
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
        ...missing.map(text),
        note(methods.filter((method) => method !== false).join(' ')),
      ],
      figures: Object.fromEntries(
        found.map(({ key, error: { value, interval, shares } }) => [key, { value, interval, shares }]),
      ),
      warnings,
    }
  },
}

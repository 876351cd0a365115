/** The parameters, ranked by how much they move ψ. */
import type { LawSpec } from '../../../models/codecs/law-spec.js'
import { orThrow } from '../../../models/failure.js'
import type { Model } from '../../../models/model.js'
import { valueAt } from '../../../models/paths.js'
import { normalInterval } from '../../../sensitivity/core/precision.js'
import type { Estimate } from '../../api/results.js'
import type { DerivativeEstimate } from '../../api/sensitivity.js'
import { errorOf, marked } from '../../format.js'
import { note, table, text } from '../blocks.js'
import { type Section, unavailable } from '../section.js'
import { amount, briefly, errorSource, isSpliced, range, sentence } from '../words.js'

const MOST_BARS = 12

const NAMES: Readonly<Record<string, string>> = {
  claimRate: 'claim rate',
  'premium.loading': 'premium loading',
}

function nameIn(claims: LawSpec, path: string): string {
  const part = (_: string, list: string, index: string): string =>
    (isSpliced(claims) ? ['body', 'tail'][Number(index)] : `claims part ${Number(index) + 1}`) +
    (list === 'weights' ? '.share' : '')
  return (
    NAMES[path] ??
    path
      .replace(/^claims\.(components|weights)\.(\d+)/, part)
      .replace(/\.above$/, '.threshold')
      .replace(/\.meanlog$/, '.exp(meanlog)')
      .replace('.', ': ')
  )
}

/** The largest share of a mixture is what the others leave, and 1 % more of it would wipe out a small one. */
function isRemainder({ spec }: Model, path: string): boolean {
  const [, list, index] = /^(.*\.(?:weights|prob))\.(\d+)$/.exec(path) ?? []
  const shares = list === undefined ? [] : (valueAt(spec, list) as readonly number[])
  return shares.indexOf(Math.max(...shares)) === Number(index)
}

/** A percentage of a logarithm would depend on the unit of money, so meanlog gives way to its exponential. */
function elasticityOf(
  derivative: DerivativeEstimate,
  psi: Estimate,
): readonly [at: number, value: number, error: number] {
  const { parameter, at, value, standardError, elasticity, elasticityError } = derivative
  if (!parameter.endsWith('.meanlog')) return [at, elasticity, elasticityError]
  return [
    Math.exp(at),
    value / psi.value,
    at === 0 ? standardError / psi.value : elasticityError / Math.abs(at),
  ]
}

/** The bounds on a derivative and on ψ, carried to their ratio. */
function numericalError(elasticity: number, derivative: DerivativeEstimate, psi: Estimate): number {
  const factor = derivative.parameter.endsWith('.meanlog') ? 1 : Math.abs(derivative.at)
  return (factor * errorOf(derivative) + Math.abs(elasticity) * errorOf(psi)) / psi.value
}

export const elasticities: Section = {
  key: 'elasticities',
  title: 'What moves the probability of ruin',
  applies: () => true,
  build: async (study) => {
    const { confidence } = study.options
    const { estimate, derivatives, warnings } = orThrow(await study.gradient())
    if (!(estimate.value > 0) || derivatives.every(({ value }) => value === 0))
      throw unavailable('ruin is too rare or too sure here for a small change to show')
    const nameOf = (path: string): string => nameIn(study.model.spec.claims, path)
    const ranked = derivatives
      .filter(({ parameter }) => !isRemainder(study.model, parameter))
      .map((derivative) => {
        const [at, value, standardError] = elasticityOf(derivative, estimate)
        const error = numericalError(value, derivative, estimate)
        const interval =
          estimate.paths > 0
            ? normalInterval(value, standardError, confidence)
            : ([value - error, value + error] as const)
        const converged = derivative.converged && estimate.converged
        return { parameter: derivative.parameter, at, value, standardError, interval, converged }
      })
      .sort((a, b) => Math.abs(b.value) - Math.abs(a.value))
    const converged = ranked.every((row) => row.converged)
    const bars = ranked.slice(0, MOST_BARS).map((row) => ({ ...row, name: nameOf(row.parameter) }))
    return {
      blocks: [
        text(
          `An elasticity is the percentage by which the probability of ruin changes for each 1 % rise in one number, while the rise is small. ${converged ? `The largest here is ${briefly(amount, bars[0])}, for “${bars[0].name}”.` : 'The run did not converge, so their sizes and their order are in doubt.'}`,
        ),
        {
          kind: 'chart',
          caption: 'Elasticities, the largest first. A bar to the right raises the risk.',
          chart: { label: marked('Elasticity', { converged }), bars },
        },
        table(
          ['Parameter', 'Value', 'Elasticity', `Range ${errorSource(ranked)}`],
          ranked.map((row) => [
            nameOf(row.parameter),
            amount(row.at),
            briefly(amount, row),
            range(amount, row),
          ]),
        ),
        note(
          [
            'The premium stays fixed in money while the claims change.',
            ...warnings.filter((warning) => !study.model.warnings.includes(warning)).map(sentence),
          ].join(' '),
        ),
      ],
      figures: ranked,
    }
  },
}

/** The parameters, ranked by how much they move ψ. */
import { orThrow } from '../../../models/failure.js'
import { normalInterval } from '../../../sensitivity/precision.js'
import type { Estimate } from '../../api/results.js'
import type { DerivativeEstimate } from '../../api/sensitivity.js'
import { percent } from '../../format.js'
import { note, table, text } from '../blocks.js'
import { type Section, unavailable } from '../section.js'
import { amount, briefly, range, sentence } from '../words.js'

const MOST_BARS = 12

const NAMES: Readonly<Record<string, string>> = {
  claimRate: 'claim rate',
  'premium.loading': 'premium loading',
}

const nameOf = (path: string): string =>
  NAMES[path] ??
  path
    .replace(/^claims\.components\.(\d+)/, (_, index: string) => `claims part ${Number(index) + 1}`)
    .replace(/^claims\.weights\.(\d+)$/, (_, index: string) => `claims part ${Number(index) + 1}.weight`)
    .replace(/\.above$/, '.threshold')
    .replace(/\.meanlog$/, '.exp(meanlog)')
    .replace('.', ': ')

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

export const elasticities: Section = {
  key: 'elasticities',
  title: 'What moves the probability of ruin',
  applies: () => true,
  build: async (study) => {
    const { confidence } = study.options
    const { estimate, derivatives, warnings } = orThrow(await study.gradient())
    if (!(estimate.value > 0) || derivatives.every(({ value }) => value === 0))
      throw unavailable('the probability of ruin is 0 or 1 here, and no small change moves it')
    const ranked = derivatives
      .map((derivative) => {
        const [at, value, standardError] = elasticityOf(derivative, estimate)
        const interval = normalInterval(value, standardError, confidence)
        return { parameter: derivative.parameter, at, value, standardError, interval }
      })
      .sort((a, b) => Math.abs(b.value) - Math.abs(a.value))
    const bars = ranked.slice(0, MOST_BARS).map((row) => ({ ...row, name: nameOf(row.parameter) }))
    return {
      blocks: [
        text(
          `An elasticity is the percentage by which the probability of ruin changes for each 1 % rise in one number, while the rise is small. The largest here is ${briefly(amount, bars[0])}, for ${bars[0].name}.`,
        ),
        {
          kind: 'chart',
          caption: 'Elasticities, the largest first. A bar to the right raises the risk.',
          chart: { label: 'Elasticity', bars },
        },
        table(
          ['Parameter', 'Value', 'Elasticity', `${percent(confidence)} range from simulation`],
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

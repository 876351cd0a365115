/** The parameters, ranked by how much they move ψ. */
import type { LawSpec } from '../../../models/codecs/law-spec.js'
import { orThrow } from '../../../models/failure.js'
import type { Model } from '../../../models/model.js'
import { findParameter, parameterAt } from '../../../models/parameters.js'
import { parentOf, valueAt } from '../../../models/paths.js'
import { normalInterval } from '../../../sensitivity/core/precision.js'
import type { Parameter } from '../../../models/parameter.js'
import type { Estimate } from '../../api/results.js'
import type { DerivativeEstimate, SensitivityResult } from '../../api/sensitivity.js'
import { errorOf, marked } from '../../format.js'
import { note, type Section, table, text, unavailable } from '../blocks.js'
import { amount, briefly, errorSource, isSpliced, range, sentence } from '../words.js'

const MOST_BARS = 12

function nameIn(claims: LawSpec, { path, part, role, isLogarithm }: Parameter): string {
  if (part === 'claimRate') return 'claim rate'
  if (part === 'premium' && role === 'loading') return 'premium loading'
  const component = (_: string, list: string, index: string): string =>
    (isSpliced(claims) ? ['body', 'tail'][Number(index)] : `claims part ${Number(index) + 1}`) +
    (list === 'weights' ? '.share' : '')
  return (isLogarithm ? path.replace(/\w+$/, 'exp($&)') : path)
    .replace(/^claims\.(components|weights)\.(\d+)/, component)
    .replace(/\.above$/, '.threshold')
    .replace('.', ': ')
}

/** The largest share of a mixture is what the others leave, and 1 % more of it would wipe out a small one. */
function isRemainder(model: Model, path: string): boolean {
  if (parameterAt(model, path)?.role !== 'share') return false
  const shares = valueAt(model.spec, parentOf(path)) as readonly number[]
  return path === `${parentOf(path)}.${shares.indexOf(Math.max(...shares))}`
}

/** A percentage of a logarithm would depend on the unit of money, so meanlog gives way to its exponential. */
function elasticityOf(
  derivative: DerivativeEstimate,
  psi: Estimate,
  isLogarithm: boolean,
): readonly [at: number, value: number, error: number] {
  const { at, value, standardError, elasticity, elasticityError } = derivative
  if (!isLogarithm) return [at, elasticity, elasticityError]
  const error = at === 0 ? standardError / psi.value : elasticityError / Math.abs(at)
  return [Math.exp(at), value / psi.value, error]
}

function nameOfParameter(model: Model, parameter: Parameter): string {
  const { within } = parameter
  const line = model.lines.find((one) => one.model === within?.line)
  return within && line
    ? `${line.name}: ${nameOfParameter(within.line, within.own)}`
    : nameIn(model.spec.claims, parameter)
}

export const nameOfPath = (model: Model, path: string): string =>
  nameOfParameter(model, orThrow(findParameter(model, path)))

export interface Elasticity extends Pick<Estimate, 'value' | 'standardError' | 'interval' | 'converged'> {
  readonly parameter: string
  readonly at: number
}

/** The largest first. */
export function rankedElasticities(
  model: Model,
  { estimate, derivatives, confidence }: SensitivityResult,
): Elasticity[] {
  if (!(estimate.value > 0) || derivatives.every(({ value }) => value === 0))
    throw unavailable('ruin is too rare or too sure here for a small change to show')
  return derivatives
    .filter(({ parameter }) => !isRemainder(model, parameter))
    .map((derivative) => {
      const isLogarithm = parameterAt(model, derivative.parameter)?.isLogarithm ?? false
      const [at, value, standardError] = elasticityOf(derivative, estimate, isLogarithm)
      // The bounds on the derivative and on ψ, carried to their ratio.
      const factor = isLogarithm ? 1 : Math.abs(at)
      const error = (factor * errorOf(derivative) + Math.abs(value) * errorOf(estimate)) / estimate.value
      const interval =
        estimate.paths > 0
          ? normalInterval(value, standardError, confidence)
          : ([value - error, value + error] as const)
      const converged = derivative.converged && estimate.converged
      return { parameter: derivative.parameter, at, value, standardError, interval, converged }
    })
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value))
}

export const elasticities: Section = {
  key: 'elasticities',
  title: 'What moves the probability of ruin',
  build: async (study) => {
    const gradient = orThrow(await study.gradient())
    const nameOf = (path: string): string => nameOfPath(study.model, path)
    const ranked = rankedElasticities(study.model, gradient)
    const converged = ranked.every((row) => row.converged)
    const doubts = gradient.warnings.filter((warning) => !study.model.warnings.includes(warning))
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
          ['The premium stays fixed in money while the claims change.', ...doubts.map(sentence)].join(' '),
        ),
      ],
      figures: ranked,
    }
  },
}

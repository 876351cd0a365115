/** More frequent and larger claims: by a first-order Taylor expansion of log ψ, and directly. */
import * as E from 'fp-ts/lib/Either.js'
import { linesOf } from '../../../models/book.js'
import { lineSpecOf } from '../../../models/parts/lines.js'
import { isClassical } from '../../../models/capabilities.js'
import type { LawSpec } from '../../../models/codecs/law-spec.js'
import { orThrow } from '../../../models/failure.js'
import { scaledLaw } from '../../../models/laws/build.js'
import type { Model } from '../../../models/model.js'
import { parameters, withParameter } from '../../../models/parameters.js'
import { valueAt } from '../../../models/paths.js'
import type { Estimate } from '../../api/results.js'
import type { SensitivityResult } from '../../api/sensitivity.js'
import { marked, percent } from '../../format.js'
import { note, type Section, table, text } from '../blocks.js'
import { figuresOf, partsOf, RUIN, type Study, withEntry } from '../study.js'
import { chance, errorSource, range, ruinChance } from '../words.js'

const RISES = [0.01, 0.1]

/** A law of the model, to be scaled by the factor to this power; or else the claim rate. */
interface Stress {
  readonly name: string
  readonly law: string
  readonly power: number
}

const SCENARIOS: readonly Stress[] = [
  { name: 'more frequent', law: 'arrivals', power: -1 },
  { name: 'larger', law: 'claims', power: 1 },
]

export function stressed(model: Model, scenario: Stress, factor: number): Model {
  const { law, power } = scenario
  if (model.lines.length > 0) {
    const lines = model.lines.map(({ name, model: line }) => [
      name,
      lineSpecOf(stressed(line, scenario, factor)),
    ])
    return withEntry(model, 'lines', Object.fromEntries(lines))
  }
  const spec = valueAt(model.spec, law)
  if (spec !== undefined) return withEntry(model, law, scaledLaw(spec as LawSpec, factor ** power))
  return orThrow(withParameter('claimRate', factor * model.claimRate)(model))
}

/** d log ψ/d log factor, or NaN where the gradient does not hold it. */
function elasticity(study: Study, scenario: Stress, { estimate, derivatives }: SensitivityResult): number {
  const by = (path: string): number =>
    (derivatives.find(({ parameter }) => parameter === path)?.value ?? NaN) / estimate.value
  const at = (path: string): number => study.valueOf(path) ?? NaN
  // Larger claims are the same as less of all other money.
  if (
    scenario.law === 'claims' &&
    isClassical(study.model) &&
    !study.model.spec.reinsurance &&
    !study.model.spec.lines
  )
    return parameters(study.model)
      .filter(({ part, value, dimension }) => part !== 'claims' && value * dimension.money !== 0)
      .reduce((sum, { path, value, dimension }) => sum - dimension.money * value * by(path), 0)
  const specs = linesOf(study.model).flatMap(
    ({ model }) => (valueAt(model.spec, scenario.law) as LawSpec | undefined) ?? [],
  )
  if (specs.some((spec) => partsOf(spec, '').some(({ law }) => law.law === 'empirical'))) return NaN
  const step = 1e-6
  return parameters(stressed(study.model, scenario, 1 + step))
    .filter(
      ({ path, part, value }) =>
        part === (specs.length > 0 ? scenario.law : 'claimRate') && value !== at(path),
    )
    .reduce((sum, { path, value }) => sum + (by(path) * (value - at(path))) / step, 0)
}

export const stress: Section = {
  key: 'stress',
  title: 'Stress scenarios',
  build: async (study) => {
    const psi = orThrow(await study.answer(RUIN))
    const gradient = await study.gradient()
    const rows = [['As it is', '', ruinChance(study.model, psi), range(chance, psi)]]
    const figures: object[] = []
    const found: Estimate[] = [psi]
    const converged = psi.converged && !study.isShortAmong('gradient')
    for (const scenario of SCENARIOS) {
      const slope = E.isRight(gradient) ? elasticity(study, scenario, gradient.right) : NaN
      for (const rise of RISES) {
        const name = `Claims ${percent(rise)} ${scenario.name}`
        const taylor = Math.min(1, psi.value * Math.exp(slope * rise))
        const model = stressed(study.model, scenario, 1 + rise)
        const direct = figuresOf(await study.ask(RUIN, model, name))
        if (direct) found.push(direct)
        const cells = direct ? [ruinChance(model, direct), range(chance, direct)] : ['not found', '']
        const expanded = taylor === 1 ? 'out of range' : marked(chance(taylor, 0, 2), { converged })
        rows.push([name, Number.isNaN(taylor) ? 'not known' : expanded, ...cells])
        figures.push({ scenario: name, taylor: Number.isNaN(taylor) ? null : taylor, direct })
      }
    }
    return {
      blocks: [
        text(
          'The probability of ruin if claims turn out worse than was priced for, with the premium and the capital unchanged.',
        ),
        table(['Scenario', 'By Taylor expansion', 'Direct estimate', `Range ${errorSource(found)}`], rows),
        note(
          'The expansion is of log ψ, to first order. Where the two differ, the stress is too large for the elasticities, and the direct estimate is the one to use.',
        ),
      ],
      figures,
    }
  },
}

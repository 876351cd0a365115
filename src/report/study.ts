/** One report's model, its time limit, and the results that several sections share. */
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { type Failure, orThrow } from '../../models/failure.js'
import { grossClaims, type Model } from '../../models/model.js'
import { atTreatyPrices, findParameter, pricedSpec } from '../../models/parameters.js'
import { decode } from '../../models/codecs/combinators.js'
import type { LawSpec } from '../../models/codecs/law-spec.js'
import { ModelSpec } from '../../models/codecs/model-spec.js'
import { replaceAt, withChanges } from '../../models/paths.js'
import { calibrate } from '../api/calibrate.js'
import { estimate } from '../api/estimate.js'
import { losses, type LossesResult } from '../api/losses.js'
import type { RunOptions, WithDefaults } from '../api/options.js'
import type { Estimate, Provenance } from '../api/results.js'
import { sensitivity, type SensitivityResult } from '../api/sensitivity.js'
import { MOST_DIGITS } from '../format.js'
import type { Runner } from '../running/runner.js'
import { DEFAULT_TARGET, type ReportOptions } from './options.js'
import { BLURRED, Runs } from './runs.js'
import { amount, chance, type Format } from './words.js'

export type Attempted<A> = E.Either<Failure, A>

/** ψ, or the value of a parameter that meets the target. */
export interface ReportFigure {
  readonly key: 'estimate' | 'premium' | 'capital'
  readonly label: string
  readonly format: Format
  readonly digits: number
  readonly parameter?: string
}

export const RUIN: ReportFigure = { key: 'estimate', label: 'Probability of ruin', format: chance, digits: 3 }

const LEVERS = [
  { key: 'premium', label: 'Premium for the target', paths: ['premium', 'premium.rate'] },
  { key: 'capital', label: 'Capital for the target', paths: ['capital'] },
] as const

/** ψ turns on the premium's margin over the expected claims, so a thin margin takes more digits to state. */
export function digitsFor({ key, digits }: ReportFigure, model: Model, value: number): number {
  const lost = key === 'premium' ? Math.floor(Math.log10(value / Math.abs(value - grossClaims(model)))) : 0
  return lost > 0 ? Math.min(MOST_DIGITS, digits + lost) : digits
}

export const CHART_PATHS = 4096

export class Study extends Runs {
  readonly target: number
  readonly questions: readonly ReportFigure[]

  constructor(
    readonly model: Model,
    options: WithDefaults<ReportOptions>,
    runner: Runner,
  ) {
    super(options, runner)
    this.target = options.target ?? DEFAULT_TARGET
    const levers = LEVERS.flatMap(({ key, label, paths }) => {
      const parameter = paths.find((path) => this.valueOf(path) !== undefined)
      return parameter === undefined ? [] : [{ key, label, parameter, format: amount, digits: 4 }]
    })
    this.questions = [RUIN, ...levers]
  }

  /** Undefined where the model has no such parameter. */
  override valueOf(path: string): number | undefined {
    const found = findParameter(this.model, path)
    return E.isRight(found) ? found.right.value : undefined
  }

  question(key: ReportFigure['key']): ReportFigure | undefined {
    return this.questions.find((question) => question.key === key)
  }

  /** A question about any model. */
  ask({ parameter }: ReportFigure, model: Model, name?: string): Promise<Attempted<Estimate & Provenance>> {
    const { target } = this
    const ask = (options: RunOptions): TaskEither<Failure, Estimate & Provenance> =>
      (parameter ? calibrate({ ...options, for: parameter, target }) : estimate(options))(model)
    return this.run(ask, name)
  }

  /** The same about the report's own model, as the command of that name would answer it. */
  answer(question: ReportFigure): Promise<Attempted<Estimate & Provenance>> {
    return this.once(question.key, () => this.ask(question, this.model))
  }

  /** It is several runs: gross, ceded and net, and the layers. */
  losses(): Promise<Attempted<LossesResult>> {
    return this.once('losses', () => this.run((options) => losses(options)(this.model), 'losses', 4))
  }

  gradient(): Promise<Attempted<SensitivityResult>> {
    const isSharp = ({ derivatives }: SensitivityResult): boolean =>
      derivatives.every(
        ({ elasticity, elasticityError }) => elasticityError <= BLURRED * Math.max(1, Math.abs(elasticity)),
      )
    return this.once('gradient', () =>
      this.sketch((options) => sensitivity(options)(this.model), 'gradient', CHART_PATHS, isSharp),
    )
  }
}

/** An estimate without its provenance, or null where there is none. */
export function figuresOf(outcome: Attempted<Estimate>): Estimate | null {
  if (E.isLeft(outcome)) return null
  const { value, standardError, interval, method, paths, converged } = outcome.right
  return { value, standardError, interval, method, paths, converged }
}

// Changes to a model that are more than one number. As with `withParameter`, prices stay fixed in money.
export function withEntry(model: Model, path: string, value: unknown): Model {
  const premiums = model.lines.map(
    ({ name, model: line }) => [`lines.${name}.premium`, line.gross.premium] as const,
  )
  const spec = replaceAt(withChanges(pricedSpec(model), premiums), path, value)
  return atTreatyPrices(orThrow(decode(ModelSpec)(spec)), model)
}

export interface Part {
  readonly law: LawSpec
  readonly path: string
  /** Its share of the claims. Undefined within a mixture that has a threshold. */
  readonly share: number | undefined
}

/** The laws that a law is mixed from. */
export const partsOf = (law: LawSpec, path: string): Part[] =>
  law.law === 'mixture'
    ? law.components
        .flatMap((part, i) => (law.weights[i] > 0 ? [{ part, i }] : []))
        .flatMap(({ part, i }) =>
          partsOf(part, `${path}.components.${i}`).map((inner) => ({
            ...inner,
            share: law.above === undefined ? inner.share && inner.share * law.weights[i] : undefined,
          })),
        )
    : [{ law, path, share: 1 }]

/**
 * How far an answer may be off because the model was estimated from a limited number of claims.
 *
 * The gradient says which errors matter. It does not give the interval, since ψ and the capital are far from linear
 * across it: the question is asked again of the two models that lie z standard deviations out in that direction.
 */
import * as E from 'fp-ts/lib/Either.js'
import type { LawSpec } from '../../../models/codecs/law-spec.js'
import { orThrow } from '../../../models/failure.js'
import type { Model } from '../../../models/model.js'
import { withParameter } from '../../../models/parameters.js'
import { quantileFor } from '../../../sensitivity/core/precision.js'
import {
  areClaimsAsFitted,
  fittedLines,
  isMixingAsFitted,
  isRateAsFitted,
} from '../../../sensitivity/fitting/record.js'
import { sensitivity, type SensitivityResult } from '../../api/sensitivity.js'
import { type Attempted, partsOf, type ReportFigure, type Study } from '../study.js'
import { BLURRED } from '../runs.js'
import { attempt, unavailable } from '../blocks.js'
import { sampleSources } from './bootstrap.js'
import { lawSources, rateSource } from './fitted.js'
import { mixingSources } from './mixing.js'

/** The derivatives of log ψ by these parameters of a model. Their standard errors say how well each must be known. */
export type Slopes = (
  model: Model,
  paths: readonly string[],
  errors: readonly number[],
) => Promise<readonly number[]>

interface Effect {
  /** The standard deviation that the source gives log ψ, to first order. */
  readonly spread: number
  /** The model with the source `deviate` standard deviations towards ruin. */
  readonly shift: (deviate: number, model: Model) => Model
}

/** A part of the model that was estimated from data, independently of the other parts. */
export interface Source {
  readonly name: 'claimRate' | 'trend' | 'mixing' | 'fittedLaw' | 'sample'
  /** In a model of several lines. */
  readonly line?: string | undefined
  readonly effectOn: (model: Model, slopes: Slopes) => Promise<Effect>
}

export interface DataError {
  readonly value: number
  /** The upper end is infinite where no value would meet the target. */
  readonly interval: readonly [number, number]
  /** Of the variance, by source. */
  readonly shares: Readonly<Partial<Record<Source['name'], number>>>
  /** The same by line, in a model of several. */
  readonly lines?: Readonly<Record<string, number>>
  /** The kinder model, and the harsher. */
  readonly ends: readonly Model[]
}

/** An error in the direction shortens the interval only by its square. */
const DIRECTION_PATHS = 2048

function findSources({ model: { spec }, options }: Study): Source[] {
  // The transform gives the influence of a claim only in a model of one line.
  const samples = (claims: LawSpec, prefix: string): Source[] =>
    partsOf(claims, `${prefix}claims`).flatMap(({ law, path, share }) =>
      law.law === 'empirical'
        ? sampleSources(law, { path, share: spec.lines ? undefined : share }, options.seed)
        : [],
    )
  const fitted = fittedLines(spec)
  if (fitted.length === 0) return spec.lines ? [] : samples(spec.claims, '')
  return fitted.flatMap((line) =>
    [
      ...(isRateAsFitted(line.spec, line.record) ? [rateSource(line)] : []),
      ...(areClaimsAsFitted(line.spec, line.record) ? lawSources(line) : []),
      ...samples(line.spec.claims, line.prefix),
      ...(isMixingAsFitted(line.spec, line.record) ? mixingSources(line) : []),
    ].map((source) => ({ ...source, line: line.name })),
  )
}

const sourcesOf = (study: Study): Source[] => study.once('sources', () => findSources(study))

/** `known` is the spread from other sources, beside which a small one need not be measured well. */
const slopesFor =
  (study: Study, { key }: ReportFigure, known: number): Slopes =>
  async (model, wrt, errors) => {
    const isSharp = ({ estimate, derivatives }: SensitivityResult): boolean => {
      const size = (part: 'value' | 'standardError'): number =>
        Math.hypot(...derivatives.map((slope, i) => (errors[i] * slope[part]) / estimate.value))
      return size('standardError') <= BLURRED * Math.hypot(known, size('value'))
    }
    const by = (method: string): Promise<Attempted<SensitivityResult>> =>
      study.sketch(
        (options) => sensitivity({ ...options, wrt, method })(model),
        `${key}/${wrt[0]}`,
        DIRECTION_PATHS,
        isSharp,
      )
    const unbiased = await by('auto')
    const isRefused = E.isLeft(unbiased) && unbiased.left.kind === 'method'
    const { estimate, derivatives } = orThrow(isRefused ? await by('finite-difference') : unbiased)
    if (!(estimate.value > 0)) throw unavailable('ruin is too rare here to tell what moves it')
    return derivatives.map(({ value }) => value / estimate.value)
  }

async function measure(study: Study, question: ReportFigure): Promise<DataError> {
  const { value } = orThrow(await study.answer(question))
  const model = question.parameter
    ? orThrow(withParameter(question.parameter, value)(study.model))
    : study.model
  const effects = []
  let total = 0
  for (const { name, line, effectOn } of sourcesOf(study)) {
    const effect = await effectOn(model, slopesFor(study, question, total))
    total = Math.hypot(total, effect.spread)
    if (effect.spread > 0) effects.push({ name, line, ...effect })
  }
  if (effects.length === 0) throw unavailable('no small change to the claims moves this answer')
  const shares: Partial<Record<Source['name'], number>> = {}
  for (const { name, spread } of effects) shares[name] = (shares[name] ?? 0) + (spread / total) ** 2
  const byLine = new Map<string, number>()
  for (const { line, spread } of effects)
    if (line !== undefined) byLine.set(line, (byLine.get(line) ?? 0) + (spread / total) ** 2)

  const [ends, answers]: [Model[], number[]] = [[], []]
  for (const side of [-1, 1]) {
    const deviate = side * quantileFor(study.options.confidence)
    const end = effects.reduce((from, { shift, spread }) => shift((deviate * spread) / total, from), model)
    const outcome = await study.ask(question, end, `${question.key}/${side}`)
    const isUnreachable = E.isLeft(outcome) && outcome.left.kind === 'target'
    ends.push(end)
    answers.push(isUnreachable ? (side < 0 ? 0 : Infinity) : orThrow(outcome).value)
  }
  return {
    value,
    interval: [Math.min(value, ...answers), Math.max(value, ...answers)],
    shares,
    ...(byLine.size > 0 && { lines: Object.fromEntries(byLine) }),
    ends,
  }
}

export const hasData = (study: Study): boolean => sourcesOf(study).length > 0

/** Only for a study that has data. */
export const dataError = (study: Study, question: ReportFigure): Promise<Attempted<DataError>> =>
  study.once(`data/${question.key}`, () => attempt(() => measure(study, question)))

/** Undefined where the study has no data, or the error cannot be found. */
export async function knownError(study: Study, question: ReportFigure): Promise<DataError | undefined> {
  const error = hasData(study) ? await dataError(study, question) : undefined
  return error && E.isRight(error) ? error.right : undefined
}

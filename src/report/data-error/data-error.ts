/**
 * How far an answer may be off because the model was estimated from a limited number of claims.
 *
 * The gradient says which errors matter. It does not give the interval, since ψ and the capital are far from linear
 * across it: the question is asked again of the two models that lie z standard deviations out in that direction.
 */
import * as E from 'fp-ts/lib/Either.js'
import { orThrow } from '../../../models/failure.js'
import type { Model } from '../../../models/model.js'
import { withParameter } from '../../../models/parameters.js'
import { quantileFor } from '../../../sensitivity/precision.js'
import { type DerivativeEstimate, sensitivity, type SensitivityResult } from '../../api/sensitivity.js'
import { areClaimsAsFitted, isRateAsFitted } from '../../fitting/record.js'
import { partsOf } from '../edit-model.js'
import { attempt, unavailable } from '../section.js'
import type { Outcome, Question, Study } from '../study.js'
import { sampleSources } from './bootstrap.js'
import { lawSources, rateSource } from './fitted.js'
import type { Slopes, Source } from './source.js'

export interface DataError {
  readonly value: number
  /** The upper end is infinite where no value would meet the target. */
  readonly interval: readonly [number, number]
  /** Of the variance, by source. */
  readonly shares: Readonly<Partial<Record<Source['name'], number>>>
  /** The kinder model, and the harsher. */
  readonly ends: readonly Model[]
}

/** An error in the direction shortens the interval only by its square. */
const DIRECTION_ERROR = 0.1
/** Usually enough for that, where a run to an accuracy would go on to make sure of its own error bar. */
const PILOT_PATHS = 2048

const isSharp = ({ elasticity, elasticityError }: DerivativeEstimate): boolean =>
  elasticityError <= DIRECTION_ERROR * Math.max(0.5, Math.abs(elasticity))

function findSources({ model: { spec }, options }: Study): Source[] {
  const { fit } = spec
  return [
    ...(fit && isRateAsFitted(spec, fit) ? [rateSource(fit)] : []),
    ...(fit && areClaimsAsFitted(spec, fit) ? lawSources(fit) : []),
    ...partsOf(spec.claims, 'claims').flatMap(({ law, path }) =>
      law.law === 'empirical'
        ? sampleSources(
            law.values.filter((x) => x > (law.above ?? -1)),
            path,
            options.seed,
          )
        : [],
    ),
  ]
}

const sourcesOf = (study: Study): Source[] => study.once('sources', () => findSources(study))

/** Over ψ, so that their squares do not underflow. Only their direction counts, so a small bias does no harm. */
const slopesFor =
  (study: Study, { key }: Question): Slopes =>
  async (model, wrt) => {
    const by = (method: string, paths?: number): Promise<Outcome<SensitivityResult>> =>
      study.run(
        (options) => sensitivity({ ...options, relError: DIRECTION_ERROR, wrt, method, paths })(model),
        `${key}/${wrt[0]}`,
      )
    let outcome = await by('auto', PILOT_PATHS)
    if (E.isLeft(outcome) && outcome.left.kind === 'method') outcome = await by('finite-difference')
    else if (!orThrow(outcome).derivatives.every(isSharp)) outcome = await by('auto')
    const { estimate, derivatives } = orThrow(outcome)
    if (!(estimate.value > 0)) throw unavailable('ruin is too rare here to tell what moves it')
    return derivatives.map(({ value }) => value / estimate.value)
  }

async function measure(study: Study, question: Question): Promise<DataError> {
  const { value } = orThrow(await study.answer(question))
  const model = question.parameter
    ? orThrow(withParameter(question.parameter, value)(study.model))
    : study.model
  const effects = []
  for (const { name, effectOn } of sourcesOf(study)) {
    const effect = await effectOn(model, slopesFor(study, question))
    if (effect.spread > 0) effects.push({ name, ...effect })
  }
  if (effects.length === 0) throw unavailable('no small change to the claims moves this answer')
  const total = Math.hypot(...effects.map(({ spread }) => spread))
  const shares: Partial<Record<Source['name'], number>> = {}
  for (const { name, spread } of effects) shares[name] = (shares[name] ?? 0) + (spread / total) ** 2

  const [ends, answers]: [Model[], number[]] = [[], []]
  for (const side of [-1, 1]) {
    const deviate = side * quantileFor(study.options.confidence)
    const end = effects.reduce((from, { shift, spread }) => shift((deviate * spread) / total, from), model)
    const outcome = await study.ask(question, end, `${question.key}/${side}`)
    const isUnreachable = E.isLeft(outcome) && outcome.left.kind === 'target'
    ends.push(end)
    answers.push(isUnreachable ? (side < 0 ? 0 : Infinity) : orThrow(outcome).value)
  }
  return { value, interval: [Math.min(value, ...answers), Math.max(value, ...answers)], shares, ends }
}

export const hasData = (study: Study): boolean => sourcesOf(study).length > 0

/** Only for a study that has data. */
export const dataError = (study: Study, question: Question): Promise<Outcome<DataError>> =>
  study.once(`data/${question.key}`, () => attempt(() => measure(study, question)))

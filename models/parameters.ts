/** The numbers of a model that can be varied, each named by its path in the model file. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import type { ModelSpec } from './codecs/model-spec.js'
import { type Failure, failure, toFailure } from './failure.js'
import { buildModel, expectedClaims, type Model } from './model.js'
import { premiumParameters, raised, settlementParameters } from './parameters/of-dynamics.js'
import { lawParameters } from './parameters/of-laws.js'
import { between, type Parameter, positive } from './parameters/parameter.js'
import { replaceAt, valueAt } from './paths.js'
import { brief, unknownName } from './wording.js'

export type { Parameter }

const SHARE = /\.(weights|prob)\.\d+$/

/** Every parameter that the model's file spells out. */
export function parameters({ spec, premium, claimRate }: Model): Parameter[] {
  return [
    ...(spec.arrivals ? lawParameters(spec.arrivals, 'arrivals') : [positive('claimRate', claimRate)]),
    ...lawParameters(spec.claims, 'claims'),
    ...premiumParameters(spec.premium, premium),
    positive('capital', spec.capital),
    ...(spec.horizon === undefined ? [] : [positive('horizon', spec.horizon)]),
    ...(spec.volatility ? [positive('volatility', spec.volatility)] : []),
    ...settlementParameters(spec.settlement),
  ]
}

/** The premium can be asked for as a rate in money and, where it is constant, as a loading, however the file gives it. */
function implied(model: Model): Parameter[] {
  const { premium, dynamics } = model
  const expected = expectedClaims(model)
  const least = Math.min(premium, ...(dynamics?.rule?.segments ?? []).map(({ rate }) => rate))
  const hasLoading = !dynamics?.rule && expected > 0 && expected < Infinity
  return [
    between(premium - least, Infinity, 'premium', premium),
    ...(hasLoading ? [between(-1, Infinity, 'premium.loading', premium / expected - 1)] : []),
  ]
}

export function findParameter(model: Model, path: string): E.Either<Failure, Parameter> {
  const all = [...parameters(model), ...implied(model)]
  return pipe(
    all.find((parameter) => parameter.path === path),
    E.fromNullable(
      failure('input', unknownName('parameter', path, [...new Set(all.map((parameter) => parameter.path))])),
    ),
  )
}

/** One share moves, and the others make room in proportion. */
function replaceShare(spec: ModelSpec, path: string, value: number): unknown {
  const dot = path.lastIndexOf('.')
  const [list, index] = [path.slice(0, dot), Number(path.slice(dot + 1))]
  const before = valueAt(spec, list) as readonly number[]
  const others = before.reduce((sum, share, i) => (i === index ? sum : sum + share), 0)
  return replaceAt(
    spec,
    list,
    before.map((share, i) => (i === index ? value : (share * (1 - value)) / others)),
  )
}

/** The model with one parameter changed and the premium held in money. The value is not checked. */
export function moved(model: Model, path: string, value: number): Model {
  const { premium } = model.spec
  const isRule = typeof premium === 'function' || (typeof premium === 'object' && !('loading' in premium))
  const priced: ModelSpec =
    isRule && path !== 'premium.loading' ? model.spec : { ...model.spec, premium: model.premium }
  const entry = isRule && path === 'premium' ? raised(premium, value - model.premium) : value
  const spec = (
    SHARE.test(path) ? replaceShare(priced, path, value) : replaceAt(priced, path, entry)
  ) as ModelSpec
  return { ...buildModel(spec), warnings: model.warnings }
}

const MAY_BE_ZERO = /^(claimRate|capital|volatility)$|\.(min|interest)$/

/** The model with one parameter changed. The premium stays as it is in money, unless it is what changes. */
export const withParameter =
  (path: string, value: number) =>
  (model: Model): E.Either<Failure, Model> =>
    pipe(
      findParameter(model, path),
      E.filterOrElse(
        ({ low, high, value: now }) =>
          value === now || (value > low && value < high) || (value === 0 && MAY_BE_ZERO.test(path)),
        ({ low, high }) =>
          failure(
            'input',
            `${path}: expected a number between ${brief(low)} and ${brief(high)}, found ${value}`,
          ),
      ),
      E.flatMap(() => E.tryCatch(() => moved(model, path, value), toFailure)),
    )

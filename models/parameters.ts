/** The numbers of a model that can be varied, each named by its path in the model file. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import type { ModelSpec } from './codecs/model-spec.js'
import { type Failure, failure, toFailure } from './failure.js'
import { buildModel, grossClaims, grossPremium, type Model } from './model.js'
import { premiumParameters, settlementParameters } from './parameters/of-dynamics.js'
import { lawParameters } from './parameters/of-laws.js'
import { treatyParameters } from './parameters/of-treaty.js'
import { between, type Parameter, positive } from './parameters/parameter.js'
import { replaceAt, valueAt } from './paths.js'
import { raised } from './process/premium.js'
import { brief, unknownName } from './wording.js'

export type { Parameter }

const OPTIONAL = /^(horizon|volatility|premium\.interest|reinsurance\.(retention|limit|retainedShare))$/
const SHARE = /\.(weights|prob)\.\d+$/

/** Every parameter that the model's file spells out. */
export function parameters(model: Model): Parameter[] {
  const { spec, claimRate } = model
  return [
    ...(spec.arrivals ? lawParameters(spec.arrivals, 'arrivals') : [positive('claimRate', claimRate)]),
    ...lawParameters(spec.claims, 'claims'),
    ...premiumParameters(spec.premium, grossPremium(model)),
    positive('capital', spec.capital),
    ...(spec.horizon === undefined ? [] : [positive('horizon', spec.horizon)]),
    ...(spec.volatility ? [positive('volatility', spec.volatility)] : []),
    ...settlementParameters(spec.settlement),
    ...treatyParameters(spec.reinsurance),
  ]
}

/** The premium can be asked for as a rate in money and, where it is constant, as a loading, however the file gives it. */
function implied(model: Model): Parameter[] {
  const { dynamics, treaty } = model
  const [premium, expected] = [grossPremium(model), grossClaims(model)]
  const least = Math.min(premium, ...(dynamics.rule?.segments ?? []).map(({ rate }) => rate + treaty.cost))
  const hasLoading = !dynamics.rule && expected > 0 && expected < Infinity
  return [
    between(premium - least, Infinity, 'premium', premium),
    ...(hasLoading ? [between(-1, Infinity, 'premium.loading', premium / expected - 1)] : []),
  ]
}

export function findParameter(model: Model, path: string): E.Either<Failure, Parameter> {
  const all = [...parameters(model), ...implied(model)]
  const found = all.find((parameter) => parameter.path === path)
  if (found) return E.right(found)
  return E.left(
    failure(
      'input',
      OPTIONAL.test(path) && !valueAt(model.spec, path)
        ? `the model has no ${path}. Give it one above 0 to start from`
        : unknownName('parameter', path, [...new Set(all.map((parameter) => parameter.path))]),
    ),
  )
}

/** It moves the expected claims, on which a loading is charged. */
export const isOfClaims = (path: string): boolean => /^(claimRate|claims\.|arrivals\.)/.test(path)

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

/** The treaty keeps its cost in money when the claims change, which is to say that its loading changes. */
export function atTreatyCost(spec: ModelSpec, cost: number): Model {
  const { reinsurance } = spec
  const free = reinsurance && buildModel({ ...spec, reinsurance: { ...reinsurance, loading: -1 } })
  if (!free || free.treaty.ceded === 0 || (1 + reinsurance.loading) * free.treaty.ceded === cost)
    return buildModel(spec)
  return buildModel({ ...spec, reinsurance: { ...reinsurance, loading: cost / free.treaty.ceded - 1 } })
}

/** The model with one parameter changed and prices held in money. The value is not checked. */
export function moved(model: Model, path: string, value: number): Model {
  const { premium } = model.spec
  const isRule = typeof premium === 'function' || (typeof premium === 'object' && !('loading' in premium))
  const priced: ModelSpec =
    isRule && path !== 'premium.loading' ? model.spec : { ...model.spec, premium: grossPremium(model) }
  const entry = isRule && path === 'premium' ? raised(premium, value - grossPremium(model)) : value
  const spec = (
    SHARE.test(path) ? replaceShare(priced, path, value) : replaceAt(priced, path, entry)
  ) as ModelSpec
  return {
    ...(path.startsWith('reinsurance.') ? buildModel(spec) : atTreatyCost(spec, model.treaty.cost)),
    warnings: model.warnings,
  }
}

const MAY_BE_ZERO = /^(claimRate|capital|volatility)$|\.(min|interest)$/

const isAtClosedEnd = (path: string, value: number): boolean =>
  (value === 0 && MAY_BE_ZERO.test(path)) || (value === 1 && path === 'reinsurance.retainedShare')

/** The model with one parameter changed. The premium stays as it is in money, unless it is what changes. */
export const withParameter =
  (path: string, value: number) =>
  (model: Model): E.Either<Failure, Model> =>
    pipe(
      findParameter(model, path),
      E.filterOrElse(
        ({ low, high, value: now }) =>
          value === now || (value > low && value < high) || isAtClosedEnd(path, value),
        ({ low, high }) =>
          failure(
            'input',
            `${path}: expected a number between ${brief(low)} and ${brief(high)}, found ${value}`,
          ),
      ),
      E.flatMap(() => E.tryCatch(() => moved(model, path, value), toFailure)),
    )

/** The numbers of a model that can be varied, each named by its path in the model file. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import type { LawSpec } from './codecs/law-spec.js'
import type { ModelSpec } from './codecs/model-spec.js'
import { type Failure, failure, toFailure } from './failure.js'
import { exitRates } from './laws/phase-type.js'
import { buildModel, expectedClaims, type Model } from './model.js'
import { replaceAt, valueAt } from './paths.js'
import { brief, unknownName } from './wording.js'

export interface Parameter {
  readonly path: string
  readonly value: number
  /** The ends of its range, with the rest of the model as it is. */
  readonly low: number
  readonly high: number
}

const SHARE = /\.(weights|prob)\.\d+$/

const between = (low: number, high: number, path: string, value: number): Parameter => ({
  path,
  value,
  low,
  high,
})
const positive = (path: string, value: number): Parameter => between(0, Infinity, path, value)

/** A share of 0 or 1 fixes the law's structure, so it is no parameter. The same goes for a rate of 0. */
const shares = (path: string, values: readonly number[]): Parameter[] =>
  values.filter((share) => share > 0).length < 2
    ? []
    : values.flatMap((share, i) => (share > 0 ? [between(0, 1, `${path}.${i}`, share)] : []))

function ownParameters(spec: LawSpec, path: string): Parameter[] {
  switch (spec.law) {
    case 'empirical':
      return []
    case 'uniform':
      return [
        between(0, spec.max, `${path}.min`, spec.min),
        between(spec.min, Infinity, `${path}.max`, spec.max),
      ]
    case 'lognormal':
      return [
        between(-Infinity, Infinity, `${path}.meanlog`, spec.meanlog),
        positive(`${path}.sdlog`, spec.sdlog),
      ]
    case 'mixture':
      return [
        ...shares(`${path}.weights`, spec.weights),
        ...spec.components.flatMap((part, i) => lawParameters(part, `${path}.components.${i}`)),
      ]
    case 'phaseType': {
      const exits = exitRates(spec.rates).map((exit) => Math.max(0, exit))
      const rates = spec.rates.flatMap((row, i) =>
        row.map((rate, j) =>
          between(i === j ? -Infinity : 0, rate + exits[i], `${path}.rates.${i}.${j}`, rate),
        ),
      )
      return [...shares(`${path}.prob`, spec.prob), ...rates.filter(({ value }) => value !== 0)]
    }
    default:
      return Object.entries(spec).flatMap(([key, value]) =>
        typeof value === 'number' && key !== 'above' ? [positive(`${path}.${key}`, value)] : [],
      )
  }
}

/** A threshold is a parameter where ψ is smooth in it: on a law with no atoms. */
const hasAtoms = (spec: LawSpec): boolean =>
  spec.law === 'mixture'
    ? spec.components.some(hasAtoms)
    : spec.law === 'empirical' || spec.law === 'constant'

const lawParameters = (spec: LawSpec, path: string): Parameter[] => [
  ...ownParameters(spec, path),
  ...(spec.above && !hasAtoms(spec) ? [positive(`${path}.above`, spec.above)] : []),
]

/** Every parameter that the model's file spells out. */
export function parameters({ spec, premium }: Model): Parameter[] {
  return [
    positive('claimRate', spec.claimRate),
    ...lawParameters(spec.claims, 'claims'),
    positive('premium', premium),
    ...(typeof spec.premium === 'number'
      ? []
      : [between(-1, Infinity, 'premium.loading', spec.premium.loading)]),
    positive('capital', spec.capital),
    ...(spec.horizon === undefined ? [] : [positive('horizon', spec.horizon)]),
  ]
}

/** The loading can be asked for even where the file gives the premium as a rate. */
function impliedLoading(model: Model): Parameter[] {
  const expected = expectedClaims(model)
  const isImplied = typeof model.spec.premium === 'number' && expected > 0 && expected < Infinity
  return isImplied ? [between(-1, Infinity, 'premium.loading', model.premium / expected - 1)] : []
}

export function findParameter(model: Model, path: string): E.Either<Failure, Parameter> {
  const all = [...parameters(model), ...impliedLoading(model)]
  return pipe(
    all.find((parameter) => parameter.path === path),
    E.fromNullable(
      failure(
        'input',
        unknownName(
          'parameter',
          path,
          all.map((parameter) => parameter.path),
        ),
      ),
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
  const priced: ModelSpec = { ...model.spec, premium: model.premium }
  const spec = (SHARE.test(path) ? replaceShare : replaceAt)(priced, path, value) as ModelSpec
  return { ...buildModel(spec), warnings: model.warnings }
}

const MAY_BE_ZERO = /^(claimRate|capital)$|\.min$/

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

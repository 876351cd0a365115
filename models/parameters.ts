/** The numbers of a model that can be varied, each named by its path in the model file. */
import * as E from 'fp-ts/lib/Either.js'
import type { ModelSpec } from './codecs/model-spec.js'
import { badInput, type Failure, failure, orThrow, toFailure } from './failure.js'
import { buildModel, type Model } from './model.js'
import type { Listed, Parameter } from './parameter.js'
import { LINE_KEYS, lineSpecOf } from './parts/lines.js'
import { PARTS, partsOf } from './parts/list.js'
import { parentOf, replaceAt, valueAt, withChanges } from './paths.js'
import { coversOf } from './reinsurance/programme.js'
import { inUnits } from './units.js'
import { brief, quote, unknownName } from './wording.js'

export type { Parameter }

export const isParameter = (entry: Listed): entry is Parameter => 'value' in entry

/** A line's entry as one of the whole book. */
function inBook(name: string, line: Model, own: Listed | Parameter): Listed | Parameter {
  const path = `lines.${name}.${own.path}`
  if (!isParameter(own)) return { ...own, path }
  const { plateau, ...rest } = own
  const prefix = `lines.${name}.`
  return {
    ...rest,
    path,
    within: { line, own },
    ...(own.shifts && { shifts: own.shifts.map((one) => prefix + one) }),
    ...(own.stretches && { stretches: prefix + own.stretches }),
    ...(own.scale && { scale: () => own.scale?.(line) ?? 1 }),
    ...(plateau && {
      plateau: (ranges) =>
        plateau(
          Object.fromEntries(Object.entries(ranges).map(([key, range]) => [key.replace(prefix, ''), range])),
        ),
    }),
    set: (spec, value) =>
      replaceAt(spec, `lines.${name}`, lineSpecOf(moved(line, own.path, value))) as ModelSpec,
  }
}

/** Everything in the model's file that is a parameter or has a unit, or else what it implies. */
export const entriesOf = (model: Model, which: 'entries' | 'implied' = 'entries'): (Listed | Parameter)[] => [
  ...model.lines.flatMap(({ name, model: line }) =>
    entriesOf(line, which)
      .filter(({ path }) => LINE_KEYS.includes(path.split('.')[0]))
      .map((entry) => inBook(name, line, entry)),
  ),
  ...partsOf(model.spec).flatMap(({ key, part, given }) =>
    (part[which]?.(given, model) ?? []).map((entry) => ({ part: key, ...entry })),
  ),
]

/** Every parameter that the model's file spells out. */
export const parameters = (model: Model): Parameter[] => entriesOf(model).filter(isParameter)

/** The same model with amounts `money` times as large, and durations `time` times as long. Its ψ is the same. */
export const rescaled = (model: Model, money: number, time: number): Model =>
  buildModel(inUnits({ ...model.spec, fit: undefined }, entriesOf(model), money, time))

const known = new WeakMap<Model, readonly Parameter[]>()

/** Those that can be asked for. A phase-type law may have thousands, so they are listed once. */
function askable(model: Model): readonly Parameter[] {
  const all = known.get(model) ?? [...parameters(model), ...entriesOf(model, 'implied').filter(isParameter)]
  known.set(model, all)
  return all
}

export const parameterAt = (model: Model, path: string): Parameter | undefined =>
  askable(model.origin?.model ?? model).find((parameter) => parameter.path === path)

export function findParameter(model: Model, path: string): E.Either<Failure, Parameter> {
  const found = parameterAt(model, path)
  if (found) return E.right(found)
  const message = Object.values(PARTS).some(({ optional }) =>
    optional?.includes(path.replace(/^lines\.[^.]+\./, '').replace(/\.layers\.\d+/, '')),
  )
    ? `the model has no ${path}. Give it one above 0 to start from`
    : unknownName('parameter', path, [...new Set(askable(model).map((parameter) => parameter.path))])
  return E.left(failure('input', message))
}

/** One share moves, and the others make room in proportion. */
function replaceShare(spec: ModelSpec, path: string, value: number): unknown {
  const list = parentOf(path)
  const index = Number(path.slice(list.length + 1))
  const before = valueAt(spec, list) as readonly number[]
  const others = before.reduce((sum, share, i) => (i === index ? sum : sum + share), 0)
  return replaceAt(
    spec,
    list,
    before.map((share, i) => (i === index ? value : (share * (1 - value)) / others)),
  )
}

/** Each treaty's loadings by their paths, with the price that each gives, and what that would be at a loading of 0. */
function loadingsOf(
  book: Model,
): Map<string, { readonly loading: number; readonly price: number; readonly pure: number }> {
  const found: ReturnType<typeof loadingsOf> = new Map()
  for (const { prefix, model } of [
    { prefix: '', model: book },
    ...book.lines.map(({ name, model }) => ({ prefix: `lines.${name}.`, model })),
  ])
    for (const { path, loading, price, pure } of model.programme ? coversOf(model.programme) : []) {
      const key = `${prefix}${path}.loading`
      const { price: before = 0, pure: pureBefore = 0 } = found.get(key) ?? {}
      if (loading !== undefined)
        found.set(key, { loading, price: before + price, pure: pureBefore + pure.value })
    }
  return found
}

/** Treaties keep the prices that they have in `before` when the claims change, which is to say that their loadings change. */
export function atTreatyPrices(spec: ModelSpec, before: Model): Model {
  const prices = [...loadingsOf(before)]
  if (prices.length === 0) return buildModel(spec)
  // At its old loading, a treaty might leave no premium. A line has seen to that itself.
  const free = spec.lines
    ? spec
    : withChanges(
        spec,
        prices.map(([path]) => [path, -1]),
      )
  const now = loadingsOf(buildModel(free as ModelSpec))
  const changes = prices.flatMap(([path, { price, pure }]) => {
    const found = now.get(path)?.pure
    return found && found !== pure ? [[path, price / found - 1] as const] : []
  })
  return buildModel(withChanges(spec, changes) as ModelSpec)
}

/** The spec with a loading on the premium turned into money. A line is priced when one of its own parameters moves. */
export const pricedSpec = ({ spec, gross }: Model): ModelSpec =>
  spec.lines ? spec : { ...spec, premium: gross.premium }

/** The model with one parameter changed and prices held in money. The value is not checked. */
export function moved(model: Model, path: string, value: number): Model {
  if (model.origin) return model.origin.of(moved(model.origin.model, path, value))
  const { set, role, part } = parameterAt(model, path) ?? {}
  const priced = pricedSpec(model)
  const spec =
    set?.(priced, value) ?? ((role === 'share' ? replaceShare : replaceAt)(priced, path, value) as ModelSpec)
  const built = part === 'reinsurance' ? buildModel(spec) : atTreatyPrices(spec, model)
  return { ...built, warnings: model.warnings }
}

/** The model with one parameter changed. The premium stays as it is in money, unless it is what changes. */
export const withParameter =
  (path: string, value: number) =>
  (model: Model): E.Either<Failure, Model> =>
    E.tryCatch(() => {
      const { low, high, closed, value: now } = orThrow(findParameter(model, path))
      if (typeof value === 'number' && (value === now || value === closed || (value > low && value < high)))
        return moved(model, path, value)
      throw badInput(
        `${path}: expected a number between ${brief(low)} and ${brief(high)}, found ${quote(value)}`,
      )
    }, toFailure)

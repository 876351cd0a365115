/** io-ts codecs that refuse NaN and unknown keys, and say what was found and what is allowed. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import { type Failure, failure } from '../failure.js'
import { quote, unknownName } from '../wording.js'

export type Codec<A> = t.Type<A, A, unknown>
type Fields = Readonly<Record<string, t.Mixed>>

/** A value that breaks a rule about several fields: the key to blame (empty for the whole), and why. */
export type Complaint = readonly [key: string, message: string]

const MOST_MESSAGES = 8

export const isMapping = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value)

export function codec<A>(name: string, validate: t.Validate<unknown, A>): Codec<A> {
  const is = (value: unknown): value is A => E.isRight(validate(value, []))
  return new t.Type<A, A, unknown>(name, is, validate, t.identity)
}

export const refuse = <A>(expected: string, found: unknown, context: t.Context): t.Validation<A> =>
  t.failure(found, context, `expected ${expected}, found ${quote(found)}`)

export const satisfying = <A>(name: string, is: (value: unknown) => value is A): Codec<A> =>
  codec(name, (value, context) => (is(value) ? t.success(value) : refuse(name, value, context)))

export const numberThat = (name: string, holds: (x: number) => boolean): Codec<number> =>
  satisfying(
    name,
    (value): value is number => typeof value === 'number' && Number.isFinite(value) && holds(value),
  )

/** Within these magnitudes, products of a few quantities neither overflow nor underflow. */
const isModerate = (x: number): boolean => x === 0 || (Math.abs(x) >= 1e-100 && Math.abs(x) <= 1e100)

const moderate = (inner: Codec<number>): Codec<number> =>
  checked(inner, (x) =>
    isModerate(x) ? undefined : ['', `expected a size from 1e-100 to 1e100, found ${x}`],
  )

export const real = moderate(numberThat('a number', () => true))
export const positive = moderate(numberThat('a number above 0', (x) => x > 0))
export const nonNegative = moderate(numberThat('a number of at least 0', (x) => x >= 0))
export const text = satisfying('a text', (value): value is string => typeof value === 'string')

export const literal = <A extends string>(name: A): Codec<A> =>
  satisfying(quote(name), (value): value is A => value === name)

export const oneOf = <A extends string>(what: string, names: readonly A[]): Codec<A> =>
  codec(`one of ${names.join(', ')}`, (value, context) =>
    names.includes(value as A)
      ? t.success(value as A)
      : t.failure(value, context, unknownName(what, value, names)),
  )

export function listOf<A>(item: Codec<A>, most: number): Codec<readonly A[]> {
  const name = `a list of 1 to ${most} entries`
  return codec(name, (value, context) => {
    const items: unknown = value instanceof Float64Array ? Array.from(value) : value
    if (!Array.isArray(items) || items.length === 0 || items.length > most)
      return refuse(name, value, context)
    const decoded: A[] = []
    for (let i = 0; i < items.length; i++) {
      const result = item.validate(items[i], t.appendContext(context, String(i), item, items[i]))
      if (E.isLeft(result)) return result
      decoded.push(result.right)
    }
    return t.success(decoded)
  })
}

export type Mapping<R extends Fields, O extends Fields> = { readonly [K in keyof R]: t.TypeOf<R[K]> } & {
  readonly [K in keyof O]?: t.TypeOf<O[K]> | undefined
}

/** A mapping with these required and optional keys, and no other. */
export function mapping<R extends Fields, O extends Fields>(required: R, optional: O): Codec<Mapping<R, O>> {
  const fields: Fields = { ...required, ...optional }
  const keys = Object.keys(fields)
  const name = `a mapping with ${Object.keys(required).join(', ') || 'named entries'}`
  return codec(name, (value, context) => {
    if (!isMapping(value)) return refuse(name, value, context)
    const unknown = Object.keys(value).find((key) => !keys.includes(key))
    if (unknown !== undefined) return t.failure(value, context, unknownName('key', unknown, keys))
    const results = keys
      .filter((key) => key in required || value[key] !== undefined)
      .map(
        (key) => [key, fields[key].validate(value[key], t.appendContext(context, key, fields[key]))] as const,
      )
    const errors = results.flatMap(([, result]) => (E.isLeft(result) ? result.left : []))
    const entries = results.flatMap(([key, result]) => (E.isRight(result) ? [[key, result.right]] : []))
    return errors.length > 0 ? t.failures(errors) : t.success(Object.fromEntries(entries) as Mapping<R, O>)
  })
}

/** Adds a rule that looks at the whole decoded value. */
export function checked<A>(inner: Codec<A>, rule: (value: A) => Complaint | undefined): Codec<A> {
  return codec(inner.name, (value, context) => {
    const result = inner.validate(value, context)
    const complaint = E.isRight(result) ? rule(result.right) : undefined
    return complaint ? t.failure(value, t.appendContext(context, complaint[0], inner), complaint[1]) : result
  })
}

/** A rule that exactly one of several keys is given. */
export const exactlyOne =
  (...keys: readonly string[]) =>
  (value: Readonly<Record<string, unknown>>): Complaint | undefined => {
    const given = keys.filter((key) => value[key] !== undefined)
    if (given.length === 1) return undefined
    return ['', `give one of ${keys.join(', ')}; found ${given.join(' and ') || 'none'}`]
  }

function describe({ context, message, value }: t.ValidationError): string {
  const path = context.map(({ key }) => key).filter((key) => key !== '')
  return [path.join('.'), message ?? `invalid value ${quote(value)}`].filter((part) => part !== '').join(': ')
}

/** `path` is where the value stands in a larger one, for the messages. */
export const decode =
  <A>(type: Codec<A>, path = '') =>
  (input: unknown): E.Either<Failure, A> =>
    pipe(
      type.validate(input, [{ key: path, type }]),
      E.mapLeft((errors) => failure('input', errors.slice(0, MOST_MESSAGES).map(describe).join('\n'))),
    )

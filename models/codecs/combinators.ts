/** io-ts codecs that refuse NaN and unknown keys, and say what was found and what is allowed. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import { type Failure, failure, orThrow } from '../failure.js'
import { quote, unknownName } from '../wording.js'

export type Codec<A> = t.Type<A, A, unknown>
/** A JSON Schema, draft 7. It may allow more than its codec does, and never less. */
export type Schema = Readonly<Record<string, unknown>>
export type Fields = Readonly<Record<string, t.Mixed>>

/** A value that breaks a rule about several fields: the key to blame (empty for the whole), and why. */
export type Complaint = readonly [key: string, message: string]

const MOST_MESSAGES = 8
/** Of a function that is given piece by piece. */
export const MOST_KNOTS = 100

export const isMapping = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value)

const schemas = new WeakMap<t.Mixed, Schema>()

export const schemaOf = (type: t.Mixed): Schema => schemas.get(type) ?? {}

export const anyOf = (types: readonly t.Mixed[]): Schema => ({ anyOf: types.map(schemaOf) })

export function codec<A>(name: string, validate: t.Validate<unknown, A>, schema: Schema = {}): Codec<A> {
  const is = (value: unknown): value is A => E.isRight(validate(value, []))
  const type = new t.Type<A, A, unknown>(name, is, validate, t.identity)
  schemas.set(type, schema)
  return type
}

/** The same codec, with the words that an editor shows for it. */
export const described = <A>(inner: Codec<A>, description: string): Codec<A> =>
  codec(inner.name, inner.validate, { description, ...schemaOf(inner) })

export const refuse = <A>(expected: string, found: unknown, context: t.Context): t.Validation<A> =>
  t.failure(found, context, `expected ${expected}, found ${quote(found)}`)

export const satisfying = <A>(name: string, is: (value: unknown) => value is A, schema?: Schema): Codec<A> =>
  codec(name, (value, context) => (is(value) ? t.success(value) : refuse(name, value, context)), schema)

export const numberThat = (name: string, holds: (x: number) => boolean, bounds?: Schema): Codec<number> =>
  satisfying(
    name,
    (value): value is number => typeof value === 'number' && Number.isFinite(value) && holds(value),
    { type: 'number', ...bounds },
  )

/** Within these magnitudes, products of a few quantities neither overflow nor underflow. */
const isModerate = (x: number): boolean => x === 0 || (Math.abs(x) >= 1e-100 && Math.abs(x) <= 1e100)

const moderate = (inner: Codec<number>): Codec<number> =>
  checked(inner, (x) =>
    isModerate(x) ? undefined : ['', `expected a size from 1e-100 to 1e100, found ${x}`],
  )

export const real = moderate(numberThat('a number', () => true))
export const positive = moderate(numberThat('a number above 0', (x) => x > 0, { exclusiveMinimum: 0 }))
export const nonNegative = moderate(numberThat('a number of at least 0', (x) => x >= 0, { minimum: 0 }))
export const text = satisfying('a text', (value): value is string => typeof value === 'string', {
  type: 'string',
})

export const flag = satisfying('true or false', (x): x is boolean => typeof x === 'boolean', {
  type: 'boolean',
})

export const literal = <A extends string>(name: A): Codec<A> =>
  satisfying(quote(name), (value): value is A => value === name, { const: name })

export const oneOf = <A extends string>(what: string, names: readonly A[]): Codec<A> =>
  codec(
    `one of ${names.join(', ')}`,
    (value, context) =>
      names.includes(value as A)
        ? t.success(value as A)
        : t.failure(value, context, unknownName(what, value, names)),
    { enum: names },
  )

export function listOf<A>(item: Codec<A>, most: number): Codec<readonly A[]> {
  const name = `a list of 1 to ${most} entries`
  const schema = { type: 'array', items: schemaOf(item), minItems: 1, maxItems: most }
  return codec(
    name,
    (value, context) => {
      const items: unknown = value instanceof Float64Array ? Array.from(value) : value
      if (!Array.isArray(items) || items.length === 0 || items.length > most)
        return refuse(name, value, context)
      const valid: A[] = []
      for (let i = 0; i < items.length; i++) {
        const result = item.validate(items[i], t.appendContext(context, String(i), item, items[i]))
        if (E.isLeft(result)) return result
        valid.push(result.right)
      }
      return t.success(valid)
    },
    schema,
  )
}

export type Mapping<R extends Fields, O extends Fields> = { readonly [K in keyof R]: t.TypeOf<R[K]> } & {
  readonly [K in keyof O]?: t.TypeOf<O[K]> | undefined
}

/** A mapping with these required and optional keys, and no other. An optional key that is null is absent. */
export function mapping<R extends Fields, O extends Fields>(required: R, optional: O): Codec<Mapping<R, O>> {
  const fields: Fields = { ...required, ...optional }
  const keys = Object.keys(fields)
  const name = `a mapping with ${Object.keys(required).join(', ') || 'named entries'}`
  const schema = {
    type: 'object',
    properties: Object.fromEntries(keys.map((key) => [key, schemaOf(fields[key])])),
    required: Object.keys(required),
    additionalProperties: false,
  }
  return codec(
    name,
    (value, context) => {
      if (!isMapping(value)) return refuse(name, value, context)
      const unknown = Object.keys(value).find((key) => !keys.includes(key))
      if (unknown !== undefined) return t.failure(value, context, unknownName('key', unknown, keys))
      const [errors, entries]: [t.Errors, [string, unknown][]] = [[], []]
      for (const key of keys.filter((key) => key in required || (value[key] ?? undefined) !== undefined)) {
        const result = fields[key].validate(value[key], t.appendContext(context, key, fields[key]))
        if (E.isLeft(result)) errors.push(...result.left)
        else entries.push([key, result.right])
      }
      return errors.length > 0 ? t.failures(errors) : t.success(Object.fromEntries(entries) as Mapping<R, O>)
    },
    schema,
  )
}

type Rule<A> = ((value: A) => Complaint | undefined) & { readonly schema?: Schema }

/** Adds a rule that looks at the whole decoded value. */
export function checked<A>(inner: Codec<A>, rule: Rule<A>): Codec<A> {
  const schema = { ...schemaOf(inner), ...rule.schema }
  return codec(
    inner.name,
    (value, context) => {
      const result = inner.validate(value, context)
      const complaint = E.isRight(result) ? rule(result.right) : undefined
      return complaint
        ? t.failure(value, t.appendContext(context, complaint[0], inner), complaint[1])
        : result
    },
    schema,
  )
}

/** A rule that exactly one of several keys is given. */
export function exactlyOne(...keys: readonly string[]): Rule<Readonly<Record<string, unknown>>> {
  const rule = (value: Readonly<Record<string, unknown>>): Complaint | undefined => {
    const given = keys.filter((key) => value[key] !== undefined)
    if (given.length === 1) return undefined
    return ['', `give one of ${keys.join(', ')}; found ${given.join(' and ') || 'none'}`]
  }
  return Object.assign(rule, { schema: { oneOf: keys.map((key) => ({ required: [key] })) } })
}

export function ascends(values: readonly number[], keyOf: (index: number) => string): Complaint | undefined {
  const i = values.findIndex((value, k) => k > 0 && value <= values[k - 1])
  return i < 0
    ? undefined
    : [keyOf(i), `expected a number above the one before (${values[i - 1]}), found ${values[i]}`]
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

/** The decoded value. Throws where there is none. */
export const decoded = <A>(type: Codec<A>, input: unknown, path = ''): A => orThrow(decode(type, path)(input))

/** Jobs and answers as text, the same for a thread and for another machine: JSON that keeps every double. */
import * as E from 'fp-ts/lib/Either.js'
import { decode, isMapping, mapping, oneOf, text } from '../../models/codecs/combinators.js'
import { type Failure, failure } from '../../models/failure.js'

const Refusal = mapping(
  { kind: oneOf('kind', ['input', 'file', 'method', 'target', 'stopped', 'internal']), message: text },
  {},
)

export const toWire = (data: unknown): string =>
  JSON.stringify(data, (_, value: unknown) => {
    if (value instanceof Float64Array) return Array.from(value)
    if (Object.is(value, -0)) return { $number: '-0' }
    return typeof value === 'number' && !Number.isFinite(value) ? { $number: String(value) } : value
  })

const revive = (_: string, value: unknown): unknown =>
  isMapping(value) && typeof value.$number === 'string' ? Number(value.$number) : value

export const fromWire = (wire: string): E.Either<Failure, unknown> =>
  E.tryCatch(
    (): unknown => JSON.parse(wire, wire.includes('"$number"') ? revive : undefined),
    () => failure('input', 'expected JSON'),
  )

export const refusedWith = (error: Failure): string => toWire({ error })

export const readAnswer = (wire: string): E.Either<Failure, unknown> =>
  E.flatMap(fromWire(wire), (answer) =>
    isMapping(answer) && 'result' in answer
      ? E.right(answer.result)
      : E.flatMap(decode(mapping({ error: Refusal }, {}), 'answer')(answer), ({ error }) => E.left(error)),
  )

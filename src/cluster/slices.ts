/** A slice of one long run as a job, and its chunks as the answer. */
import * as t from 'io-ts'
import {
  checked,
  type Codec,
  codec,
  decode,
  isMapping,
  listOf,
  mapping,
  nonNegative,
  satisfying,
  text,
} from '../../models/codecs/combinators.js'
import { ModelSpec } from '../../models/codecs/model-spec.js'
import { failure, orThrow, RuinwiseError } from '../../models/failure.js'
import { GeometrySpec } from '../../models/geometry/spec.js'
import { runChunk } from '../../sensitivity/core/chunks.js'
import type { Estimator } from '../../sensitivity/core/estimator.js'
import type { EstimatorSpec } from '../../sensitivity/job.js'
import type { Moments } from '../../sensitivity/core/moments.js'
import { order, wholeNumber } from '../api/numbers.js'
import { toWire } from '../batch/wire.js'
import { estimatorOf } from '../running/estimator-of.js'
import type { Slice } from '../running/helpers.js'

const MOST = 1e6

const anyNumber = satisfying('a number', (x): x is number => typeof x === 'number')
const aboveZero = satisfying('a number above 0', (x): x is number => typeof x === 'number' && x > 0)
const index = wholeNumber(0, Number.MAX_SAFE_INTEGER)

const maybeEmpty = <A>(item: Codec<A>): Codec<readonly A[]> =>
  codec('a list', (value, context) =>
    Array.isArray(value) && value.length === 0 ? t.success([]) : listOf(item, MOST).validate(value, context),
  )

/** By the key that tells them apart. None has a place for a module or a file. */
const estimatorSpecs = {
  spatial: mapping({ spatial: GeometrySpec, method: text, orders: maybeEmpty(wholeNumber(0, MOST)) }, {}),
  curve: mapping(
    { model: ModelSpec, curve: listOf(mapping({ capital: nonNegative, horizon: aboveZero }, {}), MOST) },
    {},
  ),
  deficits: mapping({ model: ModelSpec, deficits: listOf(nonNegative, MOST) }, {}),
  derivatives: mapping(
    {
      model: ModelSpec,
      method: text,
      derivatives: maybeEmpty(mapping({ path: text, order }, {})),
    },
    { relError: nonNegative, of: text, level: nonNegative },
  ),
}

const PlainSpec = codec<EstimatorSpec>('an estimator', (value, context) => {
  const form = Object.entries(estimatorSpecs).find(([key]) => isMapping(value) && key in value)?.[1]
  return (form ?? estimatorSpecs.derivatives).validate(value, context)
})

const SliceJob = checked(
  mapping({ estimatorSpec: PlainSpec, seed: text, paths: aboveZero, from: index, to: index }, {}),
  ({ from, to }) =>
    to > from && to - from <= MOST ? undefined : ['to', `expected 1 to ${MOST} more than from`],
)

let latest: { readonly key: string; readonly estimator: Estimator } | undefined

export async function computeSlice(job: unknown): Promise<Moments[]> {
  const { estimatorSpec, seed, paths, from, to } = orThrow(decode(SliceJob, 'slice')(job))
  const key = toWire(estimatorSpec)
  if (latest?.key !== key) latest = { key, estimator: await estimatorOf(estimatorSpec) }
  const { estimator } = latest
  return Array.from({ length: to - from }, (_, i) => runChunk(estimator, seed, from + i, paths))
}

const column = codec<Float64Array>('a list of numbers', (value, context) => {
  const list = listOf(anyNumber, Infinity).validate(value, context)
  return list._tag === 'Left' ? list : t.success(Float64Array.from(list.right))
})

const Chunks = listOf(
  mapping(
    { count: index, unit: column, mean: column, comoment: column, least: column, greatest: column },
    {},
  ),
  MOST,
)

export function decodeChunks({ from, to }: Slice, answer: unknown): Moments[] {
  const chunks = orThrow(decode(Chunks, 'answer')(answer))
  if (chunks.length === to - from) return [...chunks]
  throw new RuinwiseError(failure('internal', `a worker sent ${chunks.length} chunks for ${to - from}`))
}

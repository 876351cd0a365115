/** A treaty as its file gives it, and its terms in one form: a quota share, layers side by side, and a stop-loss. */
import * as t from 'io-ts'
import {
  checked,
  type Codec,
  codec,
  type Complaint,
  listOf,
  mapping,
  nonNegative,
  numberThat,
  positive,
  schemaOf,
} from '../codecs/combinators.js'
import type { Layer } from '../laws/layer.js'
import { brief } from '../wording.js'

export const MOST_LAYERS = 20
export const MOST_REINSTATEMENTS = 100
/** Layers whose ends are this close, as a share of their size, adjoin. */
const ROUNDING = 1e-12

/** A loading of −1 is cover for free. */
const loading = numberThat('a number of at least -1', (x) => x >= -1 && x <= 1e100, { minimum: -1 })
const retainedShare = numberThat('a share above 0 and at most 1', (x) => x >= 1e-100 && x <= 1, {
  exclusiveMinimum: 0,
  maximum: 1,
})
const rates = listOf(nonNegative, MOST_REINSTATEMENTS)
/** An empty list is a layer that is not reinstated. */
const reinstatements = codec<readonly number[]>(
  rates.name,
  (value, context) =>
    Array.isArray(value) && value.length === 0 ? t.success([]) : rates.validate(value, context),
  { ...schemaOf(rates), minItems: 0 },
)

const pricing = { loading, price: nonNegative }
const ofLayer = {
  limit: positive,
  aggregateDeductible: nonNegative,
  aggregateLimit: positive,
  reinstatements,
}

interface Quoted {
  readonly loading?: number | undefined
  readonly price?: number | undefined
}

const whyUnpriced = ({ loading, price }: Quoted): Complaint | undefined =>
  (loading === undefined) === (price === undefined)
    ? ['loading', `give a loading or a price${price === undefined ? '' : ', and not both'}`]
    : undefined

const LayerFields = mapping({ retention: nonNegative }, { ...ofLayer, ...pricing })

function whyNoLayer(layer: Omit<t.TypeOf<typeof LayerFields>, 'retention'>): Complaint | undefined {
  if (layer.reinstatements && layer.limit === undefined)
    return ['reinstatements', 'reinstatements need a limit']
  return layer.reinstatements && layer.aggregateLimit !== undefined
    ? ['reinstatements', 'reinstatements set the aggregate limit, so give no aggregateLimit beside them']
    : whyUnpriced(layer)
}

export const topOf = ({
  retention,
  limit = Infinity,
}: Pick<Layer, 'retention'> & { readonly limit?: number | undefined }): number => retention + limit

export const adjoin = (lower: Layer, upper: Layer): boolean =>
  Math.abs(topOf(lower) - upper.retention) <= ROUNDING * upper.retention

const LayersSpec = checked(listOf(checked(LayerFields, whyNoLayer), MOST_LAYERS), (layers) => {
  const order = [...layers.keys()].sort((a, b) => layers[a].retention - layers[b].retention)
  const k = order.findIndex(
    (i, k) => k > 0 && topOf(layers[order[k - 1]]) > layers[i].retention * (1 + ROUNDING),
  )
  if (k < 0) return undefined
  const top = topOf(layers[order[k - 1]])
  return [
    `${order[k]}.retention`,
    `layers may not overlap, but layer ${order[k - 1]} ${top < Infinity ? `reaches ${brief(top)}` : 'has no limit'}`,
  ]
})

const StopLossSpec = checked(mapping({ retention: positive }, { limit: positive, ...pricing }), whyUnpriced)

const Fields = mapping(
  {},
  {
    loading,
    retention: nonNegative,
    ...ofLayer,
    retainedShare,
    price: nonNegative,
    layers: LayersSpec,
    stopLoss: StopLossSpec,
  },
)

type Given = t.TypeOf<typeof Fields>

function whyNoTreaty(spec: Given): Complaint | undefined {
  const { retention, retainedShare, layers, stopLoss, price } = spec
  const stray = (Object.keys(ofLayer) as (keyof typeof ofLayer)[]).find((key) => spec[key] !== undefined)
  if (layers && (retention !== undefined || stray))
    return [stray ?? 'retention', 'with layers, it belongs to one of them']
  if (retention !== undefined)
    return retainedShare !== undefined && price !== undefined
      ? ['price', 'the share and the layer need a price each, so put the layer under layers']
      : whyNoLayer(spec)
  if (stray) return [stray, `${stray === 'limit' ? 'a limit' : 'it'} needs a retention`]
  if (retainedShare !== undefined) return whyUnpriced(spec)
  if (!layers && !stopLoss) return ['', 'give a retention, a retainedShare, layers or a stopLoss']
  const key = (['loading', 'price'] as const).find((one) => spec[one] !== undefined)
  return key && [key, 'here it would price a retainedShare. Each layer and the stopLoss has its own']
}

/** It may have no `loading`, though its type, which programs rely on, says that it has. */
export type TreatySpec = Omit<Given, 'loading'> & { readonly loading: number }

export const TreatySpec = checked(Fields, whyNoTreaty) as Codec<Given> as unknown as Codec<TreatySpec>

export interface CoverTerms extends Quoted {
  /** Of the mapping that holds its terms. */
  readonly path: string
}

/** What is absent is 0 or infinite. A stop-loss is a layer of the whole claim, with its terms for the aggregate ones. */
export interface LayerTerms extends CoverTerms, Layer {
  readonly aggregateDeductible: number
  readonly aggregateLimit: number
  readonly reinstatements: readonly number[]
}

export interface Terms {
  readonly retainedShare: number
  readonly share: CoverTerms | undefined
  /** In the order of the file. */
  readonly layers: readonly LayerTerms[]
  readonly stopLoss: LayerTerms | undefined
}

function layerOf(path: string, spec: t.TypeOf<typeof LayerFields>): LayerTerms {
  const { retention, limit = Infinity, aggregateDeductible = 0, reinstatements, loading, price } = spec
  const aggregateLimit = reinstatements
    ? (reinstatements.length + 1) * limit
    : (spec.aggregateLimit ?? Infinity)
  return {
    path,
    retention,
    limit,
    aggregateDeductible,
    aggregateLimit,
    reinstatements: reinstatements ?? [],
    loading,
    price,
  }
}

export function termsOf(spec: Given): Terms {
  const { retainedShare, retention, layers = [], stopLoss, loading, price } = spec
  return {
    retainedShare: retainedShare ?? 1,
    share: retainedShare === undefined ? undefined : { path: 'reinsurance', loading, price },
    layers:
      retention === undefined
        ? layers.map((layer, i) => layerOf(`reinsurance.layers.${i}`, layer))
        : [layerOf('reinsurance', { ...spec, retention })],
    stopLoss:
      stopLoss &&
      layerOf('reinsurance.stopLoss', {
        ...stopLoss,
        retention: 0,
        limit: undefined,
        aggregateDeductible: stopLoss.retention,
        aggregateLimit: stopLoss.limit,
      }),
  }
}

export const isYearly = ({ aggregateDeductible, aggregateLimit }: LayerTerms): boolean =>
  aggregateDeductible !== 0 || aggregateLimit < Infinity

/** A claim's net size then depends on the year so far. */
export const hasYearlyTerms = ({ layers, stopLoss }: Terms): boolean =>
  stopLoss !== undefined || layers.some(isYearly)

export const ascending = <A extends Layer>(layers: readonly A[]): A[] =>
  layers.toSorted((a, b) => a.retention - b.retention)

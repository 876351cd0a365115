/** A treaty's terms with their prices. A loading is on a year at the levels of time 0. */
import { badInput } from '../failure.js'
import type { Law } from '../laws/law.js'
import { layerMean } from '../laws/layer.js'
import { type Cover, keptUnder, shareOf } from '../treaty.js'
import type { Approximate } from './layer-total.js'
import { purePrice, recoveriesOf } from './recoveries.js'
import { type CoverTerms, hasYearlyTerms, isYearly, type LayerTerms, type Terms, topOf } from './terms.js'

export type Priced<A> = A & {
  readonly price: number
  /** What it would be at a loading of 0, where it has a loading. */
  readonly pure: Approximate
}

export interface Programme extends Terms {
  readonly share: Priced<CoverTerms> | undefined
  readonly layers: readonly Priced<LayerTerms>[]
  readonly stopLoss: Priced<LayerTerms> | undefined
  /** The terms that come before it. */
  readonly policy: readonly Cover[]
  /** The layers that take their part of a claim however large it is, or else of all but a bounded part. */
  readonly plain: readonly LayerTerms[]
  /** However large a claim, the insurer keeps a bounded amount, though `plain` does not show it. */
  readonly isCapped: boolean
  /** What is ceded is in question, in place of what is kept. */
  readonly isCeded?: boolean
}

/** The claims that a treaty is priced on. Renewal claims have no `cvs`. */
export interface Subject {
  readonly claimRate: number
  readonly claims: Law
  readonly covers: readonly Cover[]
  readonly cvs: readonly number[] | undefined
}

export const coversOf = ({ share, layers, stopLoss }: Programme): Priced<CoverTerms>[] =>
  [share, ...layers, stopLoss].filter((cover) => cover !== undefined)

/** Why a layer's recoveries cannot be solved for, if they cannot. */
export const whyUnsolved = (terms: Terms, layer: LayerTerms, isPoisson: boolean): string | false =>
  (!isPoisson && 'yearly terms are priced for Poisson claims only') ||
  (layer === terms.stopLoss &&
    terms.layers.some(isYearly) &&
    'a stop-loss above layers with yearly terms has no solved price')

export function programmeOf(terms: Terms, { claimRate, claims, covers, cvs }: Subject): Programme {
  const { retainedShare, layers, stopLoss } = terms
  const share = shareOf(claims, retainedShare)
  const isEndless = ({ limit, aggregateLimit }: LayerTerms): boolean =>
    limit === Infinity && aggregateLimit === Infinity
  if (
    claims.mean === Infinity &&
    (retainedShare !== 1 || [...layers, stopLoss].some((one) => one && isEndless(one)))
  )
    throw badInput('reinsurance: the mean claim is infinite, so only a layer with a limit has a price')

  const priced = <A extends CoverTerms>(cover: A, pureOf: () => Approximate): Priced<A> => {
    const pure = cover.loading === undefined ? { value: 0, error: 0 } : pureOf()
    return { ...cover, pure, price: cover.price ?? (1 + (cover.loading ?? 0)) * pure.value }
  }
  const ofLayer = (layer: LayerTerms, law: () => Law): Priced<LayerTerms> =>
    priced(layer, () => {
      if (!isYearly(layer))
        return { value: claimRate * layerMean(share, layer.retention, topOf(layer)), error: 0 }
      const why = whyUnsolved(terms, layer, cvs !== undefined)
      if (why || !cvs) throw badInput(`${layer.path}.loading: ${why}. Give its price`)
      return purePrice(recoveriesOf({ claims: [[claimRate, law()]], cvs }, layer))
    })

  const lasting = layers.filter((layer) => layer.limit < Infinity || isEndless(layer))
  const takesAll = !(keptUnder(retainedShare, lasting).law(claims).mean > 0)
  if (takesAll && !hasYearlyTerms(terms)) throw badInput('reinsurance: the layers take all of every claim')
  return {
    retainedShare,
    share:
      terms.share &&
      priced(terms.share, () => ({
        value: retainedShare === 1 ? 0 : claimRate * (1 - retainedShare) * claims.mean,
        error: 0,
      })),
    layers: layers.map((layer) => ofLayer(layer, () => share)),
    stopLoss: stopLoss && ofLayer(stopLoss, () => keptUnder(retainedShare, layers).law(claims)),
    policy: covers,
    plain: takesAll ? [] : lasting,
    isCapped: takesAll || (stopLoss !== undefined && isEndless(stopLoss)),
  }
}

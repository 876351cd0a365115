/** A book with a change to its treaties, and all other cover at the same prices. */
import { linesOf } from '../book.js'
import type { ModelSpec } from '../codecs/model-spec.js'
import { buildModel, type Model } from '../model.js'
import { withChanges } from '../paths.js'
import type { Priced, Programme } from './programme.js'
import type { LayerTerms } from './terms.js'

/** The treaty as a file would give it, at these prices. */
function specOf({ retainedShare, share, layers, stopLoss }: Programme): object | undefined {
  const finite = (amount: number): number | undefined => (amount < Infinity ? amount : undefined)
  const given = layers.map(
    ({ retention, limit, aggregateDeductible, aggregateLimit, reinstatements, price }) => ({
      retention,
      limit: finite(limit),
      aggregateDeductible,
      ...(reinstatements.length > 0 ? { reinstatements } : { aggregateLimit: finite(aggregateLimit) }),
      price,
    }),
  )
  const spec = {
    ...(share && { retainedShare, price: share.price }),
    ...(given.length > 0 && { layers: given }),
    ...(stopLoss && {
      stopLoss: {
        retention: stopLoss.aggregateDeductible,
        limit: finite(stopLoss.aggregateLimit),
        price: stopLoss.price,
      },
    }),
  }
  return Object.keys(spec).length > 0 ? spec : undefined
}

/** What the paths of a line's keys start with. */
export const prefixOf = ({ lines }: Model, line: number): string =>
  lines.length > 0 ? `lines.${lines[line].name}.` : ''

export function withProgrammes(
  book: Model,
  change: (programme: Programme, line: number) => Programme,
): Model {
  const changes = linesOf(book).flatMap(({ model: { programme } }, i) =>
    programme ? [[`${prefixOf(book, i)}reinsurance`, specOf(change(programme, i))] as const] : [],
  )
  return buildModel(withChanges(book.spec, changes) as ModelSpec)
}

export interface Placed {
  readonly line: number
  /** It counts the line's layers and then its stop-loss. */
  readonly place: number
  readonly layer: Priced<LayerTerms>
  readonly isStopLoss: boolean
}

export const layersIn = (book: Model): Placed[] =>
  linesOf(book).flatMap(({ model: { programme } }, line) =>
    [...(programme?.layers ?? []), programme?.stopLoss ?? []]
      .flat()
      .map((layer, place) => ({ line, place, layer, isStopLoss: layer === programme?.stopLoss })),
  )

export const withoutLayer = (book: Model, { line, place, isStopLoss }: Placed): Model =>
  withProgrammes(book, (programme, i) =>
    i !== line
      ? programme
      : {
          ...programme,
          ...(isStopLoss ? { stopLoss: undefined } : { layers: programme.layers.toSpliced(place, 1) }),
        },
  )

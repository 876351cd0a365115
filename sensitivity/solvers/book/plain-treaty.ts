/** Yearly terms on a layer only take cover away. So ψ is at least that without them, and at most that plus the chance that they bite. */
import * as E from 'fp-ts/lib/Either.js'
import { cutsOf, linesOf } from '../../../models/book.js'
import type { Model } from '../../../models/model.js'
import type { Programme } from '../../../models/reinsurance/programme.js'
import { isYearly } from '../../../models/reinsurance/terms.js'
import { withProgrammes } from '../../../models/reinsurance/variants.js'
import { recoveriesIn } from './recoveries.js'

const PLAIN = { aggregateDeductible: 0, aggregateLimit: Infinity, reinstatements: [] }

/** The model with its layers at the same prices but with no yearly terms. Undefined where it has none, or has a stop-loss. */
export function withPlainLayers(book: Model): Model | undefined {
  const yearly = linesOf(book).flatMap((line) => line.yearly ?? [])
  if (yearly.length === 0 || yearly.some(({ stopLoss }) => stopLoss)) return undefined
  const plain = (programme: Programme): Programme => ({
    ...programme,
    layers: programme.layers.map((layer) => ({ ...layer, ...PLAIN })),
  })
  // Without its yearly terms, a layer may take all of every claim, or have no finite mean.
  return E.toUnion(
    E.tryCatch(
      () => withProgrammes(book, plain),
      () => undefined,
    ),
  )
}

/** A bound on the chance that any yearly term makes a difference by the horizon. */
export function chanceOfBiting(book: Model): number {
  const cuts = cutsOf([1], 0, book.horizon)
  let sum = 0
  for (const line of linesOf(book))
    for (const layer of line.yearly?.layers.filter(isYearly) ?? [])
      for (let year = 1; year < cuts.length && sum < 1; year++) {
        const bitesAtOnce = layer.aggregateDeductible > 0 || layer.reinstatements.some(Boolean)
        const bare = bitesAtOnce ? { ...layer, ...PLAIN } : layer
        const found = recoveriesIn(book, line, bare, cuts.slice(year - 1))?.[
          bitesAtOnce ? 'attachment' : 'exhaustion'
        ]
        sum += found ? found.value + found.error : 1
      }
  return sum
}

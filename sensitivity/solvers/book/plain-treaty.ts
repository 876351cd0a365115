/** Yearly terms on a layer only take cover away. So ψ is at least that without them, and at most that plus the chance that they bite. */
import * as E from 'fp-ts/lib/Either.js'
import { cutsOf, linesOf } from '../../../models/book.js'
import type { ModelSpec } from '../../../models/codecs/model-spec.js'
import { buildModel, type Model } from '../../../models/model.js'
import { withChanges } from '../../../models/paths.js'
import { specOf } from '../../../models/reinsurance/programme.js'
import { isYearly } from '../../../models/reinsurance/terms.js'
import { recoveriesIn } from './recoveries.js'

const PLAIN = { aggregateDeductible: 0, aggregateLimit: Infinity, reinstatements: [] }

/** The model with its layers at the same prices but with no yearly terms. Undefined where it has none, or has a stop-loss. */
export function withPlainLayers(book: Model): Model | undefined {
  const changes = linesOf(book).flatMap(({ yearly }, i) => {
    if (!yearly) return []
    const layers = yearly.layers.map((layer) => ({ ...layer, ...PLAIN }))
    return [
      [
        book.lines.length > 0 ? `lines.${book.lines[i].name}.reinsurance` : 'reinsurance',
        specOf({ ...yearly, layers }),
      ] as const,
    ]
  })
  if (changes.length === 0 || linesOf(book).some(({ yearly }) => yearly?.stopLoss)) return undefined
  return E.toUnion(
    E.tryCatch(
      () => buildModel(withChanges(book.spec, changes) as ModelSpec),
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

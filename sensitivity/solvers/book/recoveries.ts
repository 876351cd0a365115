/** What a book's treaties are expected to pay, under its trends and seasons. */
import { cutsOf, type Line, linesOf } from '../../../models/book.js'
import type { Model } from '../../../models/model.js'
import { sumOver, type Year } from '../../../models/reinsurance/layer-total.js'
import { type Programme, whyUnsolved } from '../../../models/reinsurance/programme.js'
import { type Recoveries, recoveriesOf } from '../../../models/reinsurance/recoveries.js'
import type { LayerTerms } from '../../../models/reinsurance/terms.js'
import { keptUnder } from '../../../models/treaty.js'
import { meansOf } from './distribution.js'
import { claimsOf } from './total.js'

/** Under a trend in the losses, a year's laws are taken at the times of this level. */
const LEVEL = 2

/** The claims of a line between two times of one year, after the quota share and these layers. */
function yearOf(
  book: Model,
  line: Line,
  { policy, retainedShare }: Programme,
  layers: readonly LayerTerms[],
  [from, to]: readonly number[],
): Year {
  const covers = [...policy, keptUnder(retainedShare, layers)]
  const cvs = [book.calendar, line].flatMap(({ mixing }) => mixing?.cv ?? [])
  return { claims: claimsOf({ ...line, covers }, from, to, LEVEL), cvs }
}

/** Of one of a line's layers or its stop-loss, between two times of one year. Undefined where they cannot be solved for. */
export function recoveriesIn(
  book: Model,
  line: Line,
  layer: LayerTerms,
  times: readonly number[],
): Recoveries | undefined {
  const { programme } = line.model
  if (!programme || whyUnsolved(programme, layer, !book.dynamics.interarrivalTimes)) return undefined
  return recoveriesOf(
    yearOf(book, line, programme, layer === programme.stopLoss ? programme.layers : [], times),
    layer,
  )
}

export interface Expected {
  readonly claims: number
  readonly reinstatements: number
}

/** The means up to the horizon. Undefined where they cannot be solved for. */
export function expectedOf(book: Model): Expected | undefined {
  if (book.dynamics.interarrivalTimes) return undefined
  const [means, cuts] = [meansOf(book), cutsOf([1], 0, book.horizon)]
  let [claims, reinstatements] = [0, 0]
  for (const [i, line] of linesOf(book).entries()) {
    const { yearly } = line
    if (!yearly) claims += means[i]
    for (let year = 1; yearly && year < cuts.length; year++) {
      const [times, { retainedShare, layers, stopLoss, isCeded }] = [cuts.slice(year - 1), yearly]
      const share = sumOver(yearOf(book, line, yearly, [], times), (law) => law.mean)
      claims += isCeded ? (retainedShare < 1 ? share * (1 / retainedShare - 1) : 0) : share
      for (const layer of stopLoss ? [...layers, stopLoss] : layers) {
        const found = recoveriesIn(book, line, layer, times)
        if (!found) return undefined
        claims += (isCeded ? 1 : -1) * found.ceded.value
        reinstatements += layer.price * found.reinstated.value
      }
    }
  }
  return { claims, reinstatements }
}

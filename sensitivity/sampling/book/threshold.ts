/** Which claims of a book are in aggregate, and the bias that this leaves in a Lévy model near it. */
import { linesOf } from '../../../models/book.js'
import { typicalClaim } from '../../../models/laws/quantiles.js'
import { expectedClaims, type Model } from '../../../models/model.js'
import { interestOf } from '../../../models/process/dynamics.js'
import { isOfRuin, type Question } from '../../core/question.js'
import { asLevy, roughRuin } from '../../solvers/nearest.js'
import { isControlled } from '../controlled.js'
import { aggregated, ITSELF, SMALL_BOOK, type StandIn } from '../stand-in.js'
import { type Aggregate, aggregatesOf } from './aggregate.js'

/** Factors are looked at so many standard deviations from 1. One counts if it gives this share of the ruin that the likeliest does. */
const [DEVIATES, COUNTS] = [[-1, 0, 1, 2, 3, 4, 5], 0.01]
/** The tail of the loss is judged by the ruin, at this chance or less, of a book with no margin. */
const RARE = 1e-3

/** The Lévy model whose ψ is as sensitive to the small claims as the quantity may be. */
function judgeOf(model: Model, question: Question): Model {
  if (isOfRuin(question) && !model.calendar.isYearEnd) {
    const cv = Math.hypot(
      model.calendar.mixing?.cv ?? 0,
      Math.max(...linesOf(model).map(({ mixing }) => mixing?.cv ?? 0)),
    )
    const given = DEVIATES.map((z) => asLevy(model, { claimRate: model.claimRate * Math.exp(z * cv) }))
    const shares = given.map((levy, k) => Math.exp(-(DEVIATES[k] ** 2) / 2) * roughRuin(levy))
    const least = given.find((_, k) => shares[k] >= COUNTS * Math.max(...shares))
    if (least && roughRuin(least) < 0.1) return least
  }
  const premium = Math.min(
    expectedClaims(model),
    Math.max(model.premium, model.claimRate * typicalClaim(model.claims)),
  )
  const rare = Math.min(RARE, 1 - (question.quantity?.tail?.level ?? 0))
  let levy = asLevy(model, {
    premium,
    capital: typicalClaim(model.claims) * Math.sqrt(model.claimRate * model.horizon),
  })
  while (roughRuin(levy) > rare) levy = { ...levy, capital: Math.SQRT2 * levy.capital }
  return levy
}

function standInFor(model: Model, question: Question): StandIn {
  const { settlement, interarrivalTimes, maxClaims } = model.dynamics
  const isSmall = model.claimRate * model.horizon <= SMALL_BOOK
  if (
    isSmall ||
    isControlled(model, question.quantity) ||
    interestOf(model) === undefined ||
    settlement ||
    interarrivalTimes ||
    maxClaims < Infinity ||
    model.claims.mean === Infinity
  )
    return ITSELF
  return aggregated(judgeOf(model, question), { derivatives: [], relError: question.relError }, false)
}

export interface Aggregation {
  /** For each line. */
  readonly aggregates: readonly (Aggregate | undefined)[]
  /** As a share of the quantity. */
  readonly bias: number
}

/** A claim is small only if it is so in the `others` too, which share the paths. */
export function aggregationFor(model: Model, question: Question, others: readonly Model[] = []): Aggregation {
  const { threshold, biases = [0] } = standInFor(model, question)
  const aggregates = [model, ...others]
    .map((one) => aggregatesOf(one, threshold))
    .reduce((least, own) => least.map((a, i) => a && own[i] && (own[i].threshold < a.threshold ? own[i] : a)))
  return { aggregates, bias: aggregates.some(Boolean) ? biases[0] : 0 }
}

/** The simulator of books with a calendar, and of the tail of any model's loss. See ../sampling/book. */
import { linesOf } from '../../models/book.js'
import { has } from '../../models/capabilities.js'
import { typicalClaim } from '../../models/laws/quantiles.js'
import { expectedClaims, hasHorizon, type Model } from '../../models/model.js'
import { HORIZON_ONLY, type Method, simulated, unless } from '../core/method.js'
import { isOfRuin, type Question, unsupported } from '../core/question.js'
import { bookEstimator } from '../sampling/book/estimator.js'
import { aggregatesOf } from '../sampling/book/layout.js'
import { aggregated, ITSELF, SMALL_BOOK, type StandIn, WORTHWHILE } from '../sampling/stand-in.js'
import { asLevy, roughRuin } from '../solvers/nearest.js'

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
  const { rule, settlement, interarrivalTimes, maxClaims } = model.dynamics
  const isSmall = model.claimRate * model.horizon <= SMALL_BOOK
  if (
    isSmall ||
    rule ||
    settlement ||
    interarrivalTimes ||
    maxClaims < Infinity ||
    model.claims.mean === Infinity
  )
    return ITSELF
  return aggregated(judgeOf(model, question), { derivatives: [], relError: question.relError })
}

export const crossEntropy: Method = {
  name: 'cross-entropy',
  summary: 'simulates whole years, with the rates and the large claims tilted as a pilot run suggests',
  requires: [],
  serves: () => true,
  suits: () => true,
  plan: (model, question) =>
    unless(
      [
        has(model, 'independentClaims') &&
          !question.quantity?.tail &&
          'it is for mixing, seasons, trends, year ends and the tail of the loss',
        !hasHorizon(model) && HORIZON_ONLY,
        unsupported(
          question,
          ({ order, parameter }) =>
            order === 1 &&
            parameter.part !== 'arrivals' &&
            !(parameter.part === 'claimRate' && parameter.value === 0),
        ),
      ],
      () => {
        const { threshold, biases = [0] } = standInFor(model, question)
        const aggregates = aggregatesOf(model, threshold, WORTHWHILE)
        return simulated(bookEstimator(model, question, aggregates, aggregates.some(Boolean) ? biases[0] : 0))
      },
    ),
}

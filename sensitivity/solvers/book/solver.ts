/** What the transform can solve beyond ψ of a Lévy model: the loss at the horizon, and ψ under one mixing factor. */
import * as E from 'fp-ts/lib/Either.js'
import { earned } from '../../../models/book.js'
import { isLevy } from '../../../models/capabilities.js'
import { hasHorizon, type Model } from '../../../models/model.js'
import { type Bounded, combination, HORIZON_ONLY, unless } from '../../core/method.js'
import type { Quantity } from '../../quantities/quantity.js'
import { solveLevy } from '../nearest.js'
import { tailFigures, tailOfTotal } from './distribution.js'
import { mixedRuin, onlyFactorOf } from './mixed-ruin.js'
import { chanceOfBiting, withPlainLayers } from './plain-treaty.js'
import { whyNoTotal } from './total.js'

export type Solver = (model: Model, relError: number) => Bounded

/** Beyond this chance that yearly terms bite, the bounds that leave them out are of no use. */
const SELDOM = 1e-4

/** ψ where cover hardly ever runs out. */
function ofLastingCover(plain: Model, quantity: Quantity): E.Either<string, Solver> {
  const solver: E.Either<string, Solver> = isLevy(plain)
    ? E.right((at, relError) => solveLevy(at, relError)[0])
    : bookSolver(plain, quantity)
  return E.map((solve: Solver): Solver => (at, relError) => {
    const found = solve(withPlainLayers(at) ?? at, relError)
    return { ...found, high: Math.min(1, found.high + chanceOfBiting(at)) }
  })(solver)
}

export function bookSolver(model: Model, quantity: Quantity): E.Either<string, Solver> {
  const { tail } = quantity
  const plain = !tail && !model.dynamics.levy && hasHorizon(model) && withPlainLayers(model)
  if (plain && chanceOfBiting(model) < SELDOM) return ofLastingCover(plain, quantity)
  const { dynamics, calendar } = model
  const objections = [
    !hasHorizon(model) && HORIZON_ONLY,
    dynamics.levy && 'it needs claims alone, with no Lévy losses',
    dynamics.rule && 'it needs a constant premium',
    dynamics.settlement && 'it needs claims that are paid at once',
    !tail && dynamics.maxClaims < Infinity && 'it needs Poisson arrivals, with no limit on their number',
    whyNoTotal(model),
  ]
  return unless(objections, (): E.Either<string, Solver> => {
    if (tail)
      return E.right((at, relError) => {
        const origin = earned(at)
        const figures = tailFigures(at, { level: tail.level, relError, origin, figures: tail.figure })
        return combination([1], [figures[tail.figure]], -origin)
      })
    if (calendar.isYearEnd)
      return model.horizon > 1
        ? E.left('it solves ruin at year ends only for a horizon of one year or less')
        : E.right((at, relError) => tailOfTotal(at, at.capital + earned(at), relError))
    const factor = onlyFactorOf(model)
    return factor && model.claimRate > 0
      ? E.right((at, relError) => mixedRuin(at, onlyFactorOf(at) ?? factor, relError))
      : E.left(
          'it solves ruin at any time only with no season, no trend, and one draw of one mixing factor for all claims',
        )
  })
}

/** Plain paths of a reserve with dividends or injections, for the quantities that add up along them, and for ψ under a barrier. */
import * as E from 'fp-ts/lib/Either.js'
import { durationOf, isBounded, type Model } from '../../models/model.js'
import { Controlled, STAIRS, whyUncontrolled } from '../../models/process/controlled.js'
import { lastTime } from '../../models/process/follow.js'
import { measureAt } from '../../models/process/measure.js'
import { streamOf } from '../../models/random/stream.js'
import { unless } from '../core/method.js'
import { CoupledClaims } from '../gradients/coupling.js'
import type { Quantity } from '../quantities/quantity.js'
import { ruin } from '../quantities/ruin.js'
import type { Functional } from './functional.js'
import { type CoupledFunctional, sampled, steady } from './sampler.js'

/** A discounted path lasts about this many times 1/δ. */
const DISCOUNTS = 4.5
/** An undiscounted one is taken to have this many claims before it is ruined. */
const UNTIL_RUIN = 1000

/** A barrier changes ψ, and no figure of the loss. */
export const isControlled = ({ dynamics }: Model, quantity: Quantity = ruin): boolean =>
  quantity.accrual !== undefined || (quantity === ruin && dynamics.barrier < Infinity)

export const controlledFor = (model: Model, { accrual }: Quantity): Controlled =>
  new Controlled(model, accrual === 'injections', accrual ? model.discount : 0)

export const valueOf = (reserve: Controlled, { accrual }: Quantity): number =>
  accrual ? reserve[accrual] : Number(reserve.isRuined)

export function controlled(model: Model, quantity: Quantity = ruin): E.Either<string, CoupledFunctional> {
  const isDiscounted = quantity.accrual !== undefined && model.discount > 0
  const ends = isBounded(model) || isDiscounted || (quantity.stopsAtRuin && model.dynamics.barrier < Infinity)
  const at = (neighbour: Model): Functional['evaluate'] => {
    const [reserve, horizon, { maxClaims }] = [
      controlledFor(neighbour, quantity),
      lastTime(neighbour.horizon),
      neighbour.dynamics,
    ]
    return (claims, out) => {
      reserve.start(streamOf(claims.jitter))
      out.count = out.paid = out.last = 0
      for (out.next = NaN; Number.isNaN(out.next) && !reserve.isOver;) {
        claims.advance()
        reserve.advanceTo(Math.min(claims.time, horizon))
        if (reserve.isOver || claims.time > horizon || out.count === maxClaims) out.next = claims.time
        else {
          reserve.claim(claims.size)
          ;[out.count, out.paid, out.last] = [out.count + 1, out.paid + claims.size, claims.time]
        }
      }
      out.until = reserve.time
      out.value = valueOf(reserve, quantity)
      if (claims instanceof CoupledClaims) claims.rebase(out)
    }
  }
  return unless(
    [!ends && 'it needs a horizon or a discount, or a path might never end', whyUncontrolled(model)],
    () => {
      const time = Math.min(durationOf(model), isDiscounted ? DISCOUNTS / model.discount : Infinity)
      const claimsPerPath = STAIRS + (time < Infinity ? model.claimRate * time : UNTIL_RUIN)
      const plain = steady(model, measureAt(model, 0), { claimsPerPath, ceiling: 1 })
      return E.right({ ...sampled(model, plain, quantity), at, evaluate: at(model) })
    },
  )
}

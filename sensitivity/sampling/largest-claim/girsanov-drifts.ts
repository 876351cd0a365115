/**
 * Algorithm A's guard against ruin by the noise, which a plain sample may never show. Some paths draw the Brownian
 * motion with a drift toward ruin, and each is weighted by its chance under the model over that under the mixture.
 */
import { tail } from '../../../models/laws/law.js'
import { expectedClaims, type Model } from '../../../models/model.js'
import { ruleOf } from '../../../models/process/dynamics.js'
import { mixtureWeight } from '../../defensive.js'
import { durationOf } from './ruin-modes.js'

/** In standard deviations of the noise: what a sample sees unaided, and the furthest that a double can show. */
const SEEN = 1.5
const FURTHEST = 38
const MOST_PUSHES = 12
/** A way to ruin matters unless it is e to this power times less likely than ruin by one claim. */
const NEGLIGIBLE = 7

/** The drifts, evenly spaced up to the largest that a way to ruin may need. There are none where a plain sample will do. */
export function pushesFor(model: Model): number[] {
  const { capital, claims, claimRate, dynamics } = model
  const paid = dynamics.settlement ? 0 : expectedClaims(model)
  const margin = Math.max(0, ruleOf(model).at(capital / 2) - paid)
  const time = Math.min(durationOf(model), capital / margin)
  const alone = (capital + margin * time) / (dynamics.volatility * Math.sqrt(time))
  const byOneClaim = Math.min(1, claimRate * time * tail(claims, capital + margin * time))
  // With the claims' help the noise need go only a share s of the way, and the chance is then below e^{−s·alone²/2}.
  const shift = Math.min(FURTHEST, alone, (2 * (NEGLIGIBLE - Math.log(byOneClaim))) / alone)
  const count = shift > SEEN && alone < Infinity ? Math.min(MOST_PUSHES, Math.ceil(shift / SEEN)) : 0
  return Array.from({ length: count }, (_, k) => ((k + 1) * shift) / count / Math.sqrt(time))
}

/** For a Brownian motion that has reached `noise` at a stopping time. */
export const pushWeight = (pushes: readonly number[], noise: number, time: number): number =>
  mixtureWeight(pushes, (push) => push * (noise - 0.5 * push * time))

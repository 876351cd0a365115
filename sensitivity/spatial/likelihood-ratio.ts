/**
 * On a stopping set S, the likelihood of N points is ∝ λ^N e^{−λ|S|} (Bordenave and Torrisi, (7)), so that
 *
 *   f⁽ⁿ⁾(λ) = E[(φ − b) Cₙ(N, |S|)],   with Cₙ a Charlier polynomial of mean 0, and b independent of the path.
 *
 * It needs an exponential moment of |S|, and E|φ|^γ < ∞ for a γ > 1. The volume of overlapping regions has no
 * formula, so S is the ball or box around them, which is a stopping set too.
 *
 * Cₙ is no fitted control: while the paths have shown only two values of N, it would fit them with no residual.
 */
import { boundsOfAll, origin, reach, type Region, volume } from '../../models/geometry/region.js'
import { charlier } from '../gradients/likelihood-ratio.js'
import type { Differentiate } from './estimator.js'

function hull(regions: readonly Region[]): Region | undefined {
  if (regions.length < 2) return regions.at(0)
  const box = boundsOfAll(regions)
  const radius = regions.reduce((most, region) => Math.max(most, reach(region)), 0)
  const ball = { centre: origin(box.low.length), radius }
  return volume(ball) < volume(box) ? ball : box
}

export const likelihoodRatio: Differentiate = ({ intensity }, orders) => {
  const polynomials = new Float64Array(Math.max(...orders) + 1)
  return {
    replays: 1,
    write: ({ points, evaluation }, row, baseline) => {
      const region = hull(evaluation.stoppingSet)
      charlier(region ? points.within(region).length : 0, region ? volume(region) : 0, intensity, polynomials)
      orders.forEach((order, i) => (row[i] = (evaluation.value - baseline) * polynomials[order]))
    },
  }
}

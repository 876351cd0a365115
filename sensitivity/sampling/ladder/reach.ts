/**
 * How far a path of chance 1/n can lie from the ladder's means, as a share of each.
 *
 * For any s > 0, Wald's identity bounds the mean of Σ e^{sH} over a path's N heights by E N · E e^{sH}, and Lorden's
 * inequality gives E N ≤ starts + u/m + E H²/m², where E H² ≤ 2E e^{sH}/s². By Jensen's, the largest height then has
 * a mean of at most h = log(n E N · E e^{sH})/s on any event of chance 1/n. That height ends about 1 + h/m of the path's
 * walks. It lowers the ψ of each by a factor of at most e^{wh}, and moves K by a share of about h/u, of which
 * Wald's control takes off the part that is linear.
 */
import { lazy } from '../../../models/lazy.js'
import type { Measure } from '../../../models/process/measure.js'
import type { Model } from '../../../models/model.js'
import type { Estimator } from '../../core/estimator.js'
import { meanHeight } from './walk.js'

/** `orders` are those of the first outputs, by λ or c; 0 for ψ itself. */
export function reachOf(
  model: Model,
  tilt: Measure,
  starts: number,
  orders: readonly number[],
): Estimator['reach'] {
  const { capital, claims, claimRate, premium } = model
  const mean = meanHeight(model, tilt)
  const bounds = lazy(() =>
    [0.5, 0.8].map((share) => {
      const s = share * Math.min(claims.tiltLimit - tilt.theta, 8 / mean)
      const growth = (claimRate / premium) * claims.tailTransform(tilt.theta + s)
      return { s, moment: growth * (starts + capital / mean + (2 * growth) / (s * mean) ** 2) || Infinity }
    }),
  )
  return (paths) => {
    const height = Math.min(...bounds().map(({ s, moment }) => Math.log(paths * moment) / s))
    const ended = Math.min(1, (1 + height / mean) / starts)
    const [ofPsi, ofSteps] = [Math.min(1, Math.expm1(tilt.theta * height)), Math.min(1, height / capital)]
    return orders.map((k) => ended * (ofPsi + k * ofSteps) + ((k * (k - 1)) / 2) * ofSteps ** 2)
  }
}

/**
 * A rough log ψ(x) for Poisson claims and a premium b(x), to steer by. ψ(x) is proportional to ∫ₓ g, where
 *
 *   b(x) g(x) = λ P(Z > x) + λ ∫₀ˣ P(Z > x − y) g(y) dy.
 *
 * Where the premium falls with the reserve, a path lingers at the fall and has many tries at ruin,
 * which the local adjustment coefficients know nothing of.
 */
import type { Model } from '../../../models/model.js'

/** Values at the ends of cells with these premiums, up to a constant; undefined where the cells are too wide for it. */
export function roughLogRuin(
  { claimRate, claims }: Model,
  premiums: readonly number[],
  width: number,
): number[] | undefined {
  const size = premiums.length
  const outflow = Float64Array.from(
    { length: 2 * size + 2 },
    (_, k) => claimRate * claims.stopLoss((k * width) / 2),
  )
  const masses = new Float64Array(size)
  for (let k = 0; k < size; k++) {
    let sum = outflow[2 * k] - outflow[2 * k + 2]
    for (let j = 1; j <= k && outflow[2 * j - 1] > 0; j++)
      sum += masses[k - j] * (outflow[2 * j - 1] - outflow[2 * j + 1])
    masses[k] = sum / (premiums[k] - (outflow[0] - outflow[1]))
  }
  const ratio = masses[size - 1] / masses[size - 2]
  if (width > claims.mean || !(ratio < 1) || !masses.every((mass) => mass > 0 && mass < Infinity))
    return undefined
  const tails = [(masses[size - 1] * ratio) / (1 - ratio)]
  for (let k = size - 1; k >= 0; k--) tails.push(tails[tails.length - 1] + masses[k])
  return tails.reverse().map(Math.log)
}

import { integrate } from '../numerics/quadrature.js'
import type { Law } from './law.js'
import { typicalClaim } from './quantiles.js'

/** The octaves of the size go on until one adds less than this share, or until a power tail is this far out and has a closed form. */
const [NEGLIGIBLE, FAR] = [1e-14, 2 ** 50]

/** E Z² = 2∫ E(Z − x)⁺ dx. It may be infinite. */
export function secondMoment(law: Law): number {
  const { components, sample, tailIndex = Infinity } = law
  if (components) return components.reduce((sum, { weight, part }) => sum + weight * secondMoment(part), 0)
  if (sample) return sample.reduce((sum, z) => sum + z * z, 0) / sample.length
  if (tailIndex <= 2) return Infinity
  const typical = typicalClaim(law)
  for (let [from, to, sum] = [0, typical, 0]; ; [from, to] = [to, 2 * to]) {
    const knots = [from, ...law.breaks.filter((x) => x > from && x < to).sort((a, b) => a - b), to]
    const octave = 2 * integrate((x) => law.stopLoss(x), knots)
    sum += octave
    if (!(octave > NEGLIGIBLE * sum)) return sum
    if (tailIndex < Infinity && to > FAR * typical) return sum + (2 * to * law.stopLoss(to)) / (tailIndex - 2)
  }
}

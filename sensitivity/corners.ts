/** Places where ψ has a corner in a parameter, and so has two slopes and no derivative. */
import { hasNoise, type Model } from '../models/model.js'
import type { Derivative } from './question.js'

/** Slopes of the mean claim that differ by less than this share are taken for one. */
const SLIGHT = 0.01
const ROUNDING = 1e-11

function causeOf(model: Model, { parameter, tangent }: Derivative): string | undefined {
  const { capital, claims, dynamics } = model
  const law = tangent.claims
  const isAtCapital = (x: number): boolean => capital > 0 && Math.abs(x - capital) <= 1e-12 * capital
  if (law && /^reinsurance\.(retention|limit)$/.test(parameter.path) && parameter.value > 0) {
    const [left, right] = [claims.mean - law.below.mean, law.above.mean - claims.mean]
    if (Math.abs(right - left) > SLIGHT * Math.abs(left + right) + ROUNDING * claims.mean)
      return 'some claims lie exactly at an end of the layer'
  }
  if (hasNoise(model)) return undefined
  const isOnAtom =
    parameter.path === 'capital'
      ? capital > 0 && claims.mass(capital) > 0
      : law?.shifts.some(({ at }) => isAtCapital(at))
  if (isOnAtom && !dynamics?.settlement) return 'some claims are exactly as large as the capital'
  const segments = dynamics?.rule?.segments ?? []
  const isOnStep =
    parameter.path === 'capital'
      ? segments.some(({ from }) => isAtCapital(from)) && segments.every(({ slope }) => slope === 0)
      : parameter.path.endsWith('.from') && isAtCapital(parameter.value)
  return isOnStep ? 'the premium steps at the capital' : undefined
}

export const cornerWarnings = (model: Model, derivatives: readonly Derivative[]): string[] =>
  derivatives.flatMap((derivative) => {
    const cause = causeOf(model, derivative)
    return cause === undefined
      ? []
      : [
          `ψ has a corner in ${derivative.parameter.path}, since ${cause}. Its slope differs to either side: move the parameter a little to see each`,
        ]
  })

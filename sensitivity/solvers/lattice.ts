/**
 * ψ within a horizon for claims that are whole multiples of one span. In units of the span, only a total that passes
 * capital + premium × time ruins, and the whole part of that changes at known times. So the law of the total on the surviving
 * paths is carried from each such time to the next, by Panjer's recursion. Every sum is of positive terms.
 */
import type { Model } from '../../models/model.js'
import { spansOfSample } from '../../models/transforms/spans.js'

/** A few tens of milliseconds. */
const MOST_OPERATIONS = 2e7
/** Of so many claims expected between two such times, the chance of none does not underflow. */
const MOST_CLAIMS = 500
/** A total's chances are followed until they are this share of the last one that a surviving path needs. */
const NEGLIGIBLE = 1e-18

type Sizes = readonly (readonly [size: number, mass: number])[]

/** The chance of each total up to `top`, and of each total or more, where `count` claims are expected. */
function totals(sizes: Sizes, count: number, top: number): readonly [chances: number[], atLeast: number[]] {
  const largest = sizes[sizes.length - 1][0]
  const chances = [Math.exp(-count * sizes.reduce((sum, [, mass]) => sum + mass, 0))]
  for (let n = 1, beyond = 0, quiet = 0; quiet <= largest; n++) {
    chances.push(
      sizes.reduce(
        (sum, [size, mass]) => sum + (size <= n ? (count * mass * size * chances[n - size]) / n : 0),
        0,
      ),
    )
    if (n > top) beyond += chances[n]
    quiet = n > top && n > count * largest && chances[n] <= NEGLIGIBLE * beyond ? quiet + 1 : 0
  }
  const atLeast = [...chances, 0]
  for (let n = chances.length - 1; n >= 0; n--) atLeast[n] += atLeast[n + 1]
  return [chances, atLeast]
}

function ruin({ claimRate, horizon }: Model, sizes: Sizes, capital: number, premium: number): number {
  const top = Math.floor(capital + premium * horizon) + 1
  const whole = premium * horizon > 1 ? totals(sizes, claimRate / premium, top) : undefined
  let [alive, ruined] = [Float64Array.of(1), 0]
  for (let level = Math.floor(capital), time = 0; time < horizon; level++) {
    const next = Math.min(horizon, (level + 1 - capital) / premium)
    const [chances, atLeast] =
      (time > 0 && next < horizon && whole) || totals(sizes, claimRate * (next - time), top)
    const after = new Float64Array(level + 1)
    for (let total = 0; total < alive.length; total++) {
      for (let n = 0; total + n <= level; n++) after[total + n] += alive[total] * chances[n]
      ruined += alive[total] * atLeast[level + 1 - total]
    }
    ;[alive, time] = [after, next]
  }
  return Math.min(1, ruined)
}

/** The solver of a classical model with a horizon, where its claims lie on a lattice with few enough points. */
export function latticeRuin(model: Model): (() => number) | undefined {
  const { claims, claimRate, horizon } = model
  if (!claims.sample) return undefined
  const span = Math.min(...spansOfSample(claims.sample))
  const [capital, premium] = [model.capital / span, model.premium / span]
  const values = [...new Set(claims.sample)].filter((value) => value > 0)
  const levels = premium * horizon + 2
  const operations =
    levels * (capital + levels) ** 2 + 100 * values.length * (capital + levels + claims.max / span)
  const isOnLattice = values.every(
    (value) => Math.abs(value / span - Math.round(value / span)) < 1e-12 * (value / span),
  )
  if (
    !isOnLattice ||
    !(operations < MOST_OPERATIONS) ||
    claimRate * Math.min(horizon, 1 / premium) > MOST_CLAIMS
  )
    return undefined
  const sizes = values.map((value) => [Math.round(value / span), claims.mass(value)] as const)
  return () => ruin(model, sizes, capital, premium)
}

/** The claims themselves up to a point, and a fitted Pareto law beyond it. */
import * as E from 'fp-ts/lib/Either.js'
import { FAMILIES } from './families.js'
import { type Fitted, fitterFor, tidy } from './likelihood.js'

const FEWEST_IN_TAIL = 20

/** The tail takes more claims as the sample grows, but a smaller share of it. */
const defaultStart = (sorted: Float64Array): number =>
  sorted[sorted.length - 1 - Math.floor(Math.min(sorted.length / 5, 2.5 * Math.sqrt(sorted.length)))]

export interface Spliced extends Fitted {
  /** The fitted part, and the claims that it is fitted to. */
  readonly tail: { readonly claims: Fitted['claims']; readonly sorted: Float64Array }
}

export function spliced(sorted: Float64Array, from = defaultStart(sorted)): E.Either<string, Spliced> {
  const cut = sorted.findLastIndex((x) => x <= from) + 1
  const [body, large] = [sorted.subarray(0, cut), sorted.subarray(cut)]
  if (large.length < FEWEST_IN_TAIL)
    return E.left(`a tail needs ${FEWEST_IN_TAIL} claims, and ${large.length} are above ${from}`)
  if (body.length === 0) return E.left(`no claim is left for the body, at or below ${from}`)
  const share = tidy(large.length / sorted.length)
  return E.bimap(
    (reason: string) => `for the Pareto tail above ${from}, ${reason}`,
    ({ claims, keys, covariance }: Fitted): Spliced => ({
      claims: {
        law: 'mixture',
        weights: [tidy(1 - share), share],
        components: [{ law: 'empirical', values: Array.from(body) }, claims],
      },
      keys: ['weights.1', ...keys.map((key) => `components.1.${key}`)],
      covariance: [
        [tidy((share * (1 - share)) / sorted.length), ...keys.map(() => 0)],
        ...covariance.map((row) => [0, ...row]),
      ],
      tail: { claims, sorted: large },
    }),
  )(fitterFor(large, from)(FAMILIES.pareto))
}

/** Seeded random books like those that users bring: fitted laws, mixtures, samples, layers and noise, of any size. */
import * as E from 'fp-ts/lib/Either.js'
import type { LawSpec } from '../models/codecs/law-spec.js'
import type { ModelSpec } from '../models/codecs/model-spec.js'
import { buildLaw } from '../models/laws/build.js'
import { tailQuantile } from '../models/laws/quantiles.js'
import { lossRatio, type Model, parseModel } from '../models/model.js'
import { type Random, stream } from '../models/random/stream.js'
import { halfWidth } from '../sensitivity/core/method.js'
import { gradientSolver } from '../sensitivity/solvers/transform/ruin.js'

export const evenly = (random: Random, low: number, high: number): number =>
  low + (high - low) * random.uniform()

export const logEvenly = (random: Random, low: number, high: number): number =>
  low * (high / low) ** random.uniform()

export const oneOf = <A>(random: Random, choices: readonly A[]): A =>
  choices[Math.floor(random.uniform() * choices.length)]

function simpleLaw(random: Random, scale: number): LawSpec {
  const within = (low: number, high: number): number => logEvenly(random, low, high)
  const sample = (round: (x: number) => number): LawSpec => ({
    law: 'empirical',
    values: Array.from({ length: Math.ceil(within(3, 1000)) }, () => scale * round(random.uniform() ** -0.5)),
  })
  return oneOf<() => LawSpec>(random, [
    () => ({ law: 'exponential', mean: scale }),
    () => ({ law: 'gamma', shape: within(0.2, 20), scale }),
    () => ({ law: 'weibull', shape: within(0.35, 4), scale }),
    () => ({ law: 'lognormal', meanlog: Math.log(scale), sdlog: within(0.3, 2.2) }),
    () => ({ law: 'lognormal', meanlog: Math.log(scale), sdlog: within(0.8, 1.6) }),
    () => ({ law: 'pareto', shape: within(1.3, 5), scale }),
    () => ({ law: 'pareto', shape: within(1.5, 4), scale, above: scale * within(0.3, 3) }),
    () => ({ law: 'burr', shape1: within(0.7, 3), shape2: within(2, 5), scale }),
    () => ({ law: 'inverseGaussian', mean: scale, shape: scale * within(0.2, 10) }),
    () => ({ law: 'uniform', min: scale * evenly(random, 0, 0.95), max: scale }),
    () => sample(oneOf(random, [(x: number) => x, Math.round])),
  ])()
}

export function randomLaw(random: Random): LawSpec {
  const scale = logEvenly(random, 0.01, 1e5)
  if (random.uniform() < 0.7) return simpleLaw(random, scale)
  const share = logEvenly(random, 1e-4, 0.1)
  const components = [simpleLaw(random, scale), simpleLaw(random, scale * logEvenly(random, 2, 300))]
  return { law: 'mixture', weights: [1 - share, share], components }
}

export interface Ranges {
  /** Of the expected number of claims, and of ψ. */
  readonly claims: readonly [number, number]
  readonly psi: readonly [number, number]
  /** The share of books with no horizon. */
  readonly endless: number
}

/** A book with a capital of 1. */
export function randomBook(random: Random, { claims: counts, endless }: Ranges): ModelSpec {
  const claims = randomLaw(random)
  const law = buildLaw(claims, 'claims')
  const horizon = random.uniform() < endless ? undefined : oneOf(random, [0.25, 1, 1, 1, 3, 10])
  const count = logEvenly(random, ...counts)
  const claimRate = count / (horizon ?? 1)
  const loading =
    horizon && random.uniform() < 0.15
      ? -logEvenly(random, 0.1, 5) / Math.sqrt(100 + count)
      : logEvenly(random, 0.01, 0.6)
  const retention = tailQuantile(law, Math.log(logEvenly(random, 1e-5, 0.3)))
  const limit = random.uniform() < 0.6 ? retention * logEvenly(random, 0.5, 40) : undefined
  const reinsurance = { retention, limit, loading: Math.abs(loading) * evenly(random, 1, 2.5) }
  return {
    claimRate,
    claims,
    premium: { loading },
    capital: 1,
    horizon,
    reinsurance: random.uniform() < 0.5 ? reinsurance : undefined,
    volatility:
      random.uniform() < 0.2 ? law.mean * Math.sqrt(claimRate) * logEvenly(random, 0.05, 2) : undefined,
  }
}

/** The capital at which ψ is about `psi`, by bisection. */
export function capitalFor(model: Model, psi: number): number {
  const exceeds = (capital: number): boolean => {
    const [bounded] = gradientSolver({ ...model, capital }, [])?.(1) ?? []
    return bounded.value > psi && halfWidth(bounded) < bounded.value
  }
  let low = model.claims.mean / 64
  while (exceeds(8 * low) && low < 1e30) low *= 8
  let high = 8 * low
  for (let i = 0; i < 6; i++) {
    const middle = Math.sqrt(low * high)
    if (exceeds(middle)) low = middle
    else high = middle
  }
  return low
}

/** Book number `index` of a seed. Where ψ is below its range at any capital, the capital is a small share of a claim. */
export function bookAt(seed: string, index: number, ranges: Ranges): Model {
  for (const random = stream(seed, index); ;) {
    const spec = randomBook(random, ranges)
    const book = parseModel(spec)
    if (E.isLeft(book) || (!spec.horizon && lossRatio(book.right) > 0.999)) continue
    const placed = parseModel({ ...spec, capital: capitalFor(book.right, logEvenly(random, ...ranges.psi)) })
    if (E.isRight(placed)) return placed.right
  }
}

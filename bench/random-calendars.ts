/** Seeded random books with lines, policy terms, expenses and the keys in years, of kinds that the transform solves. */
import type { LawSpec } from '../models/codecs/law-spec.js'
import { buildLaw } from '../models/laws/build.js'
import { tailQuantile } from '../models/laws/quantiles.js'
import type { Random } from '../models/random/stream.js'
import { evenly, logEvenly, oneOf, randomLaw } from './random-books.js'

const MOST_CLAIMS = 1e6

const sometimes = <A>(random: Random, chance: number, make: () => A): A | undefined =>
  random.uniform() < chance ? make() : undefined

function discreteLaw(random: Random): LawSpec {
  const [count, unit] = [oneOf(random, [1, 2, 3, 6]), oneOf(random, [1, 250, logEvenly(random, 0.1, 1e4)])]
  const weights = Array.from({ length: count }, (_, k) => logEvenly(random, 0.2, 1) / 3 ** k)
  const whole = weights.reduce((a, b) => a + b)
  return {
    law: 'discrete',
    values: weights.map((_, k) => unit * (1 + k * k)),
    weights: weights.map((weight) => weight / whole),
  }
}

function randomLine(random: Random, claimRate: number): object {
  const claims = random.uniform() < 0.2 ? discreteLaw(random) : randomLaw(random)
  const law = buildLaw(claims, 'claims')
  const sizeAt = (rarest: number, likeliest: number): number =>
    tailQuantile(law, Math.log(logEvenly(random, rarest, likeliest)))
  const retention = sizeAt(1e-4, 0.3) * evenly(random, 0.5, 1)
  return {
    claimRate,
    claims,
    premium: { loading: logEvenly(random, 0.2, 2) / Math.sqrt(4 + Math.min(claimRate, 1e3)) },
    policy: sometimes(random, 0.4, () => ({
      deductible: sometimes(random, 0.7, () => sizeAt(0.3, 0.95) * evenly(random, 0.3, 0.95)),
      limit: sometimes(random, 0.7, () => sizeAt(1e-5, 0.2)),
    })),
    expenses: sometimes(random, 0.3, () => ({ ratio: logEvenly(random, 0.002, 0.05) })),
    reinsurance: sometimes(random, 0.35, () => ({
      retention,
      limit: sometimes(random, 0.6, () => retention * logEvenly(random, 0.5, 40)),
      retainedShare: sometimes(random, 0.3, () => evenly(random, 0.5, 1)),
      loading: logEvenly(random, 0.01, 0.3),
    })),
  }
}

function randomCalendar(random: Random, persistent: boolean): object {
  const growth = (): number | undefined => sometimes(random, 0.6, () => evenly(random, -0.1, 0.25))
  return {
    mixing: sometimes(random, 0.5, () => ({ cv: logEvenly(random, 0.02, 0.8), persistent })),
    season: sometimes(random, 0.3, () =>
      Array.from({ length: oneOf(random, [2, 4, 12]) }, (_, k) =>
        k === 0 ? 1 : oneOf(random, [0, 1, 2, 5]),
      ),
    ),
    trend: sometimes(random, 0.35, () => ({ claimRate: growth(), claims: growth(), premium: growth() })),
  }
}

/** Model data with a capital of 1. Three in ten count ruin at any time, and so have one common factor and no other key in years. */
export function randomCalendarBook(random: Random): object {
  const [isAnyTime, persistent] = [random.uniform() < 0.3, random.uniform() < 0.4]
  const horizon = oneOf(random, [0.5, 1, 1, 1, evenly(random, 0.5, 3), 3])
  const count = oneOf(random, [1, 1, 2, 3, 4])
  const claimRate = logEvenly(random, 1, MOST_CLAIMS) / horizon / count
  const lines = Array.from({ length: count }, () => ({
    ...randomLine(random, claimRate * logEvenly(random, count > 1 ? 0.03 : 1, 1)),
    ...(!isAnyTime && randomCalendar(random, persistent)),
  }))
  const common = { cv: logEvenly(random, 0.02, 0.5), persistent: persistent || (isAnyTime && horizon > 1) }
  return {
    capital: 1,
    horizon,
    ruinAt: isAnyTime ? 'anyTime' : 'yearEnd',
    ...((isAnyTime || (count > 1 && random.uniform() < 0.5)) && { mixing: common }),
    ...(count === 1 ? lines[0] : { lines: Object.fromEntries(lines.map((line, i) => [`line${i}`, line])) }),
  }
}

/** Treaties with several layers and yearly terms: their accounts, their prices, and their terms as parameters. */
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { linesOf } from '../../models/book.js'
import { orThrow } from '../../models/failure.js'
import { logUpperGamma } from '../../models/numerics/special.js'
import { parameters, rescaled, withParameter } from '../../models/parameters.js'
import { Account } from '../../models/reinsurance/account.js'
import { recoveriesIn } from '../../sensitivity/solvers/book/recoveries.js'
import { between, forEach, model } from '../support/models.js'
import { expectRelative } from '../support/statistics.js'

const BOOK = {
  claimRate: 10,
  claims: { law: 'pareto', shape: 3, scale: 10 },
  premium: 1e3,
  capital: 60,
  horizon: 1,
}
const under = (reinsurance, book = {}) => model({ ...BOOK, ...book, reinsurance })
const moved = (book, path, value) => orThrow(withParameter(`reinsurance.${path}`, value)(book))
const firstYear = (book, layer = book.programme.layers[0]) =>
  recoveriesIn(book, linesOf(book)[0], layer, [0, 1])

const claims = fc.array(between(0.1, 60), { minLength: 1, maxLength: 30 })
const terms = fc.tuple(between(1, 15), between(1, 15), between(0.1, 20), between(0.3, 1))

function keptOf({ programme }, sizes, isCeded = false) {
  const account = new Account({ ...programme, isCeded })
  return sizes.map((size) => [account.claim(size), account.premium])
}

test('gross is ceded plus net on every path, and the year recovers its layer of the total', () =>
  forEach([fc.tuple(claims, terms)], 100, ([sizes, [retention, limit, deductible, retainedShare]]) => {
    const layers = [{ retention, limit, aggregateDeductible: deductible, reinstatements: [1, 0.5], price: 2 }]
    const book = under({
      retainedShare,
      loading: 0,
      layers,
      stopLoss: { retention: 50, limit: 30, price: 1 },
    })
    const [net, ceded] = [keptOf(book, sizes), keptOf(book, sizes, true)]
    sizes.forEach((size, k) => expect(net[k][0] + ceded[k][0]).toBeCloseTo(size, 9))
    const sum = (of) => sizes.reduce((all, size, k) => all + of(retainedShare * size, k), 0)
    const part = (total, from, most) => Math.min(Math.max(total - from, 0), most)
    const recovered = part(
      sum((share) => part(share, retention, limit)),
      deductible,
      3 * limit,
    )
    const left = sum((share) => share) - recovered
    expect(sum((_, k) => net[k][0])).toBeCloseTo(left - part(left, 50, 30), 8)
    expect(sum((_, k) => net[k][1])).toBeCloseTo(
      (2 * (part(recovered, 0, limit) + 0.5 * part(recovered, limit, limit))) / limit,
      8,
    )
  }))

test('two adjoining layers with no aggregate terms equal one', () =>
  forEach([terms], 20, ([retention, limit, more]) => {
    const two = under({
      layers: [
        { retention: retention + limit, limit: more, loading: 0.3 },
        { retention, limit, loading: 0.3 },
      ],
    })
    const one = under({ retention, limit: limit + more, loading: 0.3 })
    expectRelative(two.premium, one.premium, 1e-12)
    for (const x of [0, retention, 30]) expectRelative(two.claims.stopLoss(x), one.claims.stopLoss(x), 1e-10)
    expect(two.capabilities).toEqual(one.capabilities)
  }))

test('endless free reinstatements equal the plain layer', () =>
  forEach([fc.tuple(claims, terms)], 10, ([sizes, [retention, limit]]) => {
    const layer = { retention, limit, loading: 0.3 }
    const [plain, endless] = [under(layer), under({ ...layer, reinstatements: Array(60).fill(0) })]
    expectRelative(endless.treaty.cost, plain.treaty.cost, 1e-7)
    keptOf(endless, sizes).forEach(([kept, premium], k) => {
      expect(kept).toBeCloseTo(plain.covers[0].size(sizes[k]), 9)
      expect(premium).toBe(0)
    })
  }))

test('more cover at the same price leaves the reserve no lower at any time', () =>
  forEach([fc.tuple(claims, terms)], 60, ([sizes, [retention, limit, aggregateDeductible]]) => {
    const layer = { retention, limit, aggregateDeductible, aggregateLimit: 25, price: 1 }
    const changes = [
      { limit: 2 * limit },
      { retention: retention / 2 },
      { aggregateDeductible: 0 },
      { aggregateLimit: 40 },
    ]
    for (const change of changes) {
      const [less, more] = [layer, { ...layer, ...change }].map((one) => keptOf(under(one), sizes))
      let gap = 0
      sizes.forEach((_, k) => expect((gap += less[k][0] - more[k][0])).toBeGreaterThan(-1e-9))
    }
  }))

test("prices are Mata's (2000, Table 2) and GEMAct's", () => {
  expectRelative(
    under({ retention: 10, limit: 10, reinstatements: [0], loading: 0 }).treaty.cost,
    6.6128,
    2e-3,
  )
  const layer = { retention: 0, limit: 100, aggregateDeductible: 100, reinstatements: [1, 1], loading: 0 }
  const book = { claimRate: 0.5, claims: { law: 'pareto', shape: 1.2, scale: 100 } }
  expectRelative(under(layer, book).treaty.cost, 4.31935036, 1e-6)
})

test('where every claim is a total loss, the price and the chances are those of a negative binomial count', () => {
  const layer = { retention: 5, limit: 10, aggregateDeductible: 10, reinstatements: [0.5], loading: 0.2 }
  const book = under(layer, { claimRate: 2, claims: { law: 'constant', value: 40 }, mixing: { cv: 1 } })
  const beyond = (count) => (2 / 3) ** (count + 1)
  expectRelative(book.treaty.cost, (1.2 * 10 * (beyond(1) + beyond(2))) / (1 + 0.5 * beyond(1)), 1e-8)
  expectRelative(firstYear(book).attachment.value, beyond(1), 1e-7)
  expectRelative(firstYear(book).exhaustion.value, beyond(2), 1e-7)
})

test.each([150, 20_000])(
  'a stop-loss on %d exponential claims has the price of its gamma series',
  (claimRate) => {
    const retention = claimRate + 2 * Math.sqrt(claimRate)
    const book = under(
      { stopLoss: { retention, loading: 0 } },
      { claimRate, claims: { law: 'exponential', mean: 1 }, premium: 2 * claimRate },
    )
    const beyond = (n) => Math.exp(logUpperGamma(n, retention))
    const first = Math.ceil(claimRate - 9 * Math.sqrt(claimRate))
    let [weight, whole, price] = [1, 0, 0]
    for (let n = first; n < claimRate + 12 * Math.sqrt(claimRate); weight *= claimRate / ++n) {
      whole += weight
      price += weight * (n * beyond(n + 1) - retention * beyond(n))
    }
    expectRelative(book.treaty.cost, price / whole, 2e-4)
  },
)

test("a line's price heeds the factor that is common to its book, and holds when that changes", () => {
  const { capital, horizon, ...line } = {
    ...BOOK,
    reinsurance: { retention: 10, limit: 10, reinstatements: [], loading: 0.1 },
  }
  const book = model({ capital, horizon, mixing: { cv: 0.5 }, lines: { line } })
  expectRelative(book.treaty.cost, under(line.reinsurance, { mixing: { cv: 0.5 } }).treaty.cost, 1e-12)
  for (const path of ['mixing.cv', 'lines.line.claimRate'])
    expectRelative(orThrow(withParameter(path, 0.9)(book)).treaty.cost, book.treaty.cost, 1e-12)
})

const TOWER = {
  layers: [
    { retention: 10, limit: 10, reinstatements: [1], price: 6 },
    { retention: 20, limit: 30, aggregateDeductible: 5, loading: 0.4 },
    { retention: 70, limit: 30, aggregateLimit: 40, loading: 0.4 },
  ],
  stopLoss: { retention: 90, limit: 20, price: 1 },
}

test('adjoining layers stay adjoining, and others never come to overlap', () => {
  const ends = (book) =>
    book.programme.layers.flatMap(({ retention, limit }) => [retention, retention + limit])
  expect(ends(moved(under(TOWER), 'layers.1.retention', 25))).toEqual([10, 25, 25, 55, 70, 100])
  expect(ends(moved(under(TOWER), 'layers.0.limit', 4))).toEqual([10, 14, 14, 44, 70, 100])
  expect(ends(moved(under(TOWER), 'layers.0.retention', 15))).toEqual([15, 25, 25, 55, 70, 100])
  expect(() => moved(under(TOWER), 'layers.0.limit', 31)).toThrow(/between 0 and 30/)
  expect(() => moved(under(TOWER), 'layers.2.retention', 49)).toThrow(/between 50 and/)
})

test('a term reprices only what has a loading, and every term has its unit', () => {
  const prices = (book) => book.programme.layers.map(({ price }) => price)
  const [before, after] = [under(TOWER), moved(under(TOWER), 'layers.0.limit', 4)].map(prices)
  expect([after[0], after[1] > before[1], after[2]]).toEqual([6, true, before[2]])
  expectRelative(rescaled(under(TOWER), 8, 1).treaty.cost, 8 * under(TOWER).treaty.cost, 1e-9)
  expect(parameters(under(TOWER)).filter(({ part }) => part === 'reinsurance')).toHaveLength(15)
})

const LAYER = { retention: 10, limit: 20 }

test.each([
  [
    {
      layers: [
        { ...LAYER, price: 5 },
        { retention: 20, price: 3 },
      ],
    },
    /^reinsurance\.layers\.1\.retention: .*overlap.* 30/,
  ],
  [
    { layers: [{ retention: 10, reinstatements: [1], price: 5 }] },
    /^reinsurance\.layers\.0\.reinstatements: .*need a limit/,
  ],
  [
    { ...LAYER, reinstatements: [1], aggregateLimit: 9, price: 5 },
    /^reinsurance\.reinstatements: .*aggregateLimit/,
  ],
  [{ layers: [{ ...LAYER, price: 5, loading: 0 }] }, /^reinsurance\.layers\.0\.loading: .*not both/],
  [{ stopLoss: LAYER }, /^reinsurance\.stopLoss\.loading: give a loading or a price/],
  [{ layers: [{ ...LAYER, price: 5 }], limit: 3 }, /^reinsurance\.limit: with layers/],
  [{ layers: [{ ...LAYER, price: 5 }], loading: 0 }, /^reinsurance\.loading: .*its own/],
  [{ layers: [{ ...LAYER, price: 5 }], retainedShare: 0.5 }, /^reinsurance\.loading: give/],
  [{ retention: 0, loading: 0 }, /^reinsurance: .*all of every claim/],
])('refuses %j', (reinsurance, message) => expect(() => under(reinsurance)).toThrow(message))

test("a claim's own atom is on the lattice", () => {
  const book = under(
    { stopLoss: { retention: 3, limit: 2, price: 0.5 } },
    { claimRate: 3, claims: { law: 'constant', value: 1 } },
  )
  const { attachment, exhaustion } = firstYear(book, book.programme.stopLoss)
  expectRelative(attachment.value, 1 - 13 * Math.exp(-3), 1e-7)
  expectRelative(exhaustion.value, 1 - 16.375 * Math.exp(-3), 1e-7)
})

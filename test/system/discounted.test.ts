/** The deficit, dividends and injections: the transform against closed forms, and plain paths against the transform. */
import { describe, expect, test } from 'vitest'
import { estimate, optimize, toPromise } from '../../src/index.js'
import { figures } from '../support/books.js'
import { model } from '../support/models.js'
import { expectNear, expectRelative } from '../support/statistics.js'

const [RATE, PREMIUM, FORCE] = [1, 1.5, 0.05]
const BOOK = {
  claimRate: RATE,
  claims: { law: 'exponential', mean: 1 },
  premium: PREMIUM,
  capital: 2,
  discount: FORCE,
}
const solved = (spec, of) => figures('transform', spec, { of })[0].value

// For Exp(1) claims, the roots of cs² + (c − λ − δ)s − δ give everything.
const half = (RATE + FORCE - PREMIUM) / (2 * PREMIUM)
const [up, down] = [1, -1].map((side) => half + side * Math.sqrt(half * half + FORCE / PREMIUM))
const scale = (x, order = 0) =>
  (1 + up) * up ** order * Math.exp(up * x) - (1 + down) * down ** order * Math.exp(down * x)

describe('for exponential claims', () => {
  test.each([0, 2, 9])('the closed forms hold at a capital of %d', (capital) => {
    const deficit = (1 + down) * Math.exp(down * capital)
    expectRelative(solved({ ...BOOK, capital }, 'deficit'), deficit, 1e-7)
    expectRelative(solved({ ...BOOK, capital }, 'injections'), deficit / -down, 1e-7)
    const dividends = Math.max(0, capital - 5) + scale(Math.min(capital, 5)) / scale(5, 1)
    expectRelative(solved({ ...BOOK, capital, dividends: { barrier: 5 } }, 'dividends'), dividends, 1e-7)
  })

  test('with no discount the deficit is ψ times a mean claim, or a whole one where ruin is certain', () => {
    const plain = { ...BOOK, discount: undefined }
    expectRelative(solved(plain, 'deficit'), Math.exp(-2 / 3) / 1.5, 1e-7)
    expectRelative(solved(plain, 'injections'), (3 * Math.exp(-2 / 3)) / 1.5, 1e-7)
    expectRelative(solved({ ...plain, premium: 0.8 }, 'deficit'), 1, 1e-7)
    expectRelative(solved({ ...plain, dividends: { barrier: 4 } }, 'deficit'), 1, 1e-7)
    expectRelative(
      solved({ ...plain, horizon: 3 }, 'deficit'),
      figures('exact', { ...plain, horizon: 3 })[0].value,
      1e-6,
    )
  })

  test("de Finetti's barrier is found by the transform and by Robbins-Monro", async () => {
    const best = Math.log(((1 + down) * down ** 2) / ((1 + up) * up ** 2)) / (up - down)
    const options = { maximize: 'dividends', vary: { 'dividends.barrier': [2.5, 15] }, threads: 1 }
    const book = model({ ...BOOK, dividends: { barrier: 9 } })
    expectRelative((await toPromise(optimize(options)(book))).parameters[0].value, best, 1e-3)
    const iterated = await toPromise(optimize({ ...options, method: 'robbins-monro', relError: 0.05 })(book))
    expectNear(iterated.parameters[0], best, 0.35)
  })
})

const BARRIER = {
  ...BOOK,
  claims: { law: 'lognormal', mean: 1, cv: 0.8 },
  dividends: { barrier: 4 },
  discount: 0.2,
}
const QUANTITIES = ['deficit', 'dividends', 'injections']

describe.each([
  ['for ever', {}, {}],
  ['with a horizon and noise', { horizon: 5, volatility: 0.8 }, {}],
  ['with Lévy losses', { horizon: 3, claimRate: 0.5, levy: { intensity: 1, index: 0, tempering: 2 } }, {}],
  [
    'with idle renewals and interest',
    { horizon: 5 },
    { claimRate: undefined, arrivals: BOOK.claims, premium: { rate: PREMIUM, interest: 1e-9 } },
  ],
  ['with an idle season', { horizon: 5 }, { season: [1, 1] }],
])('plain paths agree with the transform %s', (_, keys, idle) => {
  test.each([...QUANTITIES, ...(keys.horizon ? ['ruin'] : [])])('on the %s', (of) => {
    const method = idle.season ? 'cross-entropy' : 'crude'
    expectNear(
      figures(method, { ...BARRIER, ...keys, ...idle }, { of, paths: 20_000 })[0],
      solved({ ...BARRIER, ...keys }, of),
      0.17,
    )
  })
})

test('simulated derivatives are the solved ones', () => {
  const options = { of: 'dividends', wrt: ['claimRate', 'premium', 'discount', 'capital'], paths: 10_000 }
  const truths = figures('transform', BARRIER, options)
  figures('crude', BARRIER, options).forEach((found, i) =>
    expectNear(found, truths[i], 0.25, options.wrt[i - 1]),
  )
})

test('under a tiny delay a claim leaves no deficit, and needs the same injection', () => {
  const delayed = { ...BARRIER, settlement: { pattern: 'exponential', mean: 1e-4 } }
  expect(figures('crude', delayed, { of: 'deficit', paths: 200 })[0].value).toBe(0)
  for (const of of ['dividends', 'injections'])
    expectNear(figures('crude', delayed, { of, paths: 8000 })[0], solved(BARRIER, of), 0.12)
})

test('what is infinite is refused, and ruin under a barrier is certain, with the reason', async () => {
  const run = (spec, of) => toPromise(estimate({ of })(model({ ...BOOK, discount: undefined, ...spec })))
  await expect(run({ premium: 1 }, 'injections')).rejects.toThrow(/no net profit.*infinite/)
  await expect(run({ claims: { law: 'pareto', shape: 1.8, scale: 0.8 } }, 'deficit')).rejects.toThrow(
    /no variance/,
  )
  await expect(run({}, 'dividends')).rejects.toThrow(/need a dividends\.barrier/)
  expect(await run({ dividends: { barrier: 5 } })).toMatchObject({
    value: 1,
    warnings: [expect.stringMatching(/never rises above/)],
  })
})

test('with no claims under a barrier, ruin is impossible, and undiscounted dividends are infinite', async () => {
  const spec = { ...BOOK, claimRate: 0, discount: 0, dividends: { barrier: 3 } }
  expect(await toPromise(estimate()(model(spec)))).toMatchObject({ value: 0, method: 'exact', warnings: [] })
  expect(() => solved(spec, 'dividends')).toThrow(/the dividends are infinite/)
  expect(solved(spec, 'injections')).toBe(0)
})

test('with no capital, the deficit under stable-like losses is their second moment over twice the premium', () => {
  // ∫x²ν(dx) = intensity × Γ(2 − index), and Γ(1.1) is this.
  const levy = { intensity: 0.1, index: 0.9, tempering: 1 }
  const spec = { ...BOOK, claimRate: 0, capital: 0, discount: 0, levy }
  expectRelative(solved(spec, 'deficit'), (0.1 * 0.9513507699) / (2 * PREMIUM), 1e-6)
})

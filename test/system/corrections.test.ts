/** For each formula that its paper misprints: ours meets the truth, and the printed form misses it. */
import { expect, test } from 'vitest'
import { CONSTANT, model, PARETO } from '../support/models.js'
import { changed, FIRST, kappa, ours, printed, SECOND, virtual } from '../support/printed.js'
import { answers, distance, expectNear, STANDARD_ERRORS } from '../support/statistics.js'

test('Theorem 7 needs the factor κ on the added claim', () => {
  const wrong = printed((trial) => {
    const { until, value } = trial.outcome
    return until * (changed(trial.path, [virtual(trial)]).value + (kappa - 2) * value)
  })
  expect(distance(wrong, FIRST)).toBeGreaterThan(STANDARD_ERRORS)
  expectNear(ours('theorem-7', 1), FIRST, 0.005)
})

test("Theorem 6 needs Leibniz's cross terms", () => {
  const wrong = printed((trial) => {
    const [{ until, value }, a, b] = [trial.outcome, virtual(trial), virtual(trial)]
    const phi = (...added) => changed(trial.path, added).value
    return until ** 2 * ((kappa - 1) ** 2 * value + phi(a, b) - phi(a) - phi(b) + value)
  })
  expect(distance(wrong, SECOND)).toBeGreaterThan(STANDARD_ERRORS)
  expectNear(ours('virtual-rpa', 2), SECOND, 0.24)
})

// Any claim ruins, so ψ = 1 − e^{−λ}. [0, T] holds one claim at most, and phantoms from there alone would give 0.
test.each(['phantom-rpa', 'phantom-rpa-distinct'])(
  '%s looks past the claim that it has removed',
  (method) => {
    const fatal = model({ ...CONSTANT, claims: { law: 'constant', value: 10 }, horizon: 1 })
    const [, bend] = answers(method, fatal, { wrt: ['claimRate'], order: 2 })
    expectNear(bend, -Math.exp(-1), 0.12)
    expect(bend.standardError).toBeLessThan(0.02)
  },
)

test('Algorithm B leads with ρ, where the paper has 1 − ρ and so half the answer in its Example 1', () => {
  const example = model({ ...PARETO, horizon: 100 })
  const [b] = answers('algorithm-b', example, { paths: 40_000 })
  expectNear(b, 0.028068, 0.05)
  expect(distance(b, 2 * 0.028068)).toBeGreaterThan(STANDARD_ERRORS)
  expect(distance(b, 0.028068 / 2)).toBeGreaterThan(STANDARD_ERRORS)
})

test('claims that tie for the largest share the weight', () => {
  const tied = model({
    claimRate: 1,
    claims: { law: 'empirical', values: [1, 1, 2, 5, 5] },
    premium: 3.3,
    capital: 7.5,
    horizon: 4,
  })
  const [crude] = answers('crude', tied, { paths: 200_000 })
  for (const method of ['algorithm-a', 'algorithm-b'])
    expectNear(answers(method, tied, { paths: 50_000 })[0], crude, 0.07, method)
})

/** For each formula that its paper misprints: ours meets the truth, and the printed form misses it. */
import * as E from 'fp-ts/lib/Either.js'
import { expect, test } from 'vitest'
import { fastTilted } from '../../sensitivity/sampling/choice.js'
import { PathValue, samplingRate } from '../../sensitivity/sampling/functional.js'
import { pathEstimator } from '../../sensitivity/sampling/path-estimator.js'
import { CONSTANT, model, PARETO } from '../support/models.js'
import { answers, distance, expectNear, readingOf, STANDARD_ERRORS } from '../support/statistics.js'

const FIRST = 0.375 * Math.exp(0.25)
const SECOND = 0.21875 * Math.exp(0.25)
const PATHS = 1e6

const functional = E.getOrElse(() => undefined)(fastTilted(model(CONSTANT)))
const kappa = functional.tilt.mgf

function changed(path, added, removed) {
  const outcome = new PathValue()
  functional.evaluate(
    path.replay(
      added.toSorted((a, b) => a.time - b.time),
      removed,
    ),
    outcome,
  )
  return outcome
}

function printed(sample, paths = PATHS) {
  const estimator = pathEstimator(functional, {
    outputs: 1,
    controls: 0,
    replays: 1,
    write: (trial, row) => (row[0] = sample(trial)),
  })
  const { values, standardErrors } = readingOf(estimator, paths)
  return { value: values[1], standardError: standardErrors[1] }
}

const ours = (method, order) =>
  answers(method, model(CONSTANT), { wrt: ['claimRate'], order, paths: PATHS })[1]
const virtual = ({ outcome, random, spare }) => ({
  time: random.uniform() * outcome.until,
  size: spare.next(),
})

test('Theorem 7 needs the factor κ on the added claim', () => {
  const wrong = printed((trial) => {
    const { until, value } = trial.outcome
    return until * (changed(trial.path, [virtual(trial)]).value + (kappa - 2) * value)
  })
  expect(distance(wrong, FIRST)).toBeGreaterThan(STANDARD_ERRORS)
  expectNear(ours('theorem-7', 1), FIRST)
})

test("Theorem 6 needs Leibniz's cross terms", () => {
  const wrong = printed((trial) => {
    const [{ until, value }, a, b] = [trial.outcome, virtual(trial), virtual(trial)]
    const phi = (...added) => changed(trial.path, added).value
    return until ** 2 * ((kappa - 1) ** 2 * value + phi(a, b) - phi(a) - phi(b) + value)
  })
  expect(distance(wrong, SECOND)).toBeGreaterThan(STANDARD_ERRORS)
  expectNear(ours('virtual-rpa', 2), SECOND)
})

// Any claim ruins, so ψ = 1 − e^{−λ}. [0, T] holds one claim at most, and phantoms from there alone would give 0.
test.each(['phantom-rpa', 'phantom-rpa-distinct'])(
  '%s looks past the claim that it has removed',
  (method) => {
    const fatal = model({ ...CONSTANT, claims: { law: 'constant', value: 10 }, horizon: 1 })
    const [, bend] = answers(method, fatal, { wrt: ['claimRate'], order: 2 })
    expectNear(bend, -Math.exp(-1))
    expect(bend.standardError).toBeLessThan(0.02)
  },
)

test('a second phantom may lie beyond the time of ruin', () => {
  const rate = samplingRate(functional)
  // All cross terms, but both phantoms from [0, T].
  const wrong = printed(({ path, outcome: { until, value, count }, random }) => {
    const [i, j] = [0, 1].map(() => Math.floor(random.uniform() * count))
    const without = (...removed) =>
      changed(
        path,
        [],
        removed.toSorted((a, b) => a - b),
      )
    const cross = (count / rate) * (until * value - without(i).until * without(i).value)
    const second =
      i === j ? 0 : (count / rate) ** 2 * (value - without(i).value - without(j).value + without(i, j).value)
    return (kappa - 1) ** 2 * until ** 2 * value + 2 * kappa * (kappa - 1) * cross + kappa ** 2 * second
  }, 4 * PATHS)
  expect(distance(wrong, SECOND)).toBeGreaterThan(STANDARD_ERRORS)
  expectNear(ours('phantom-rpa', 2), SECOND)
  expectNear(ours('phantom-rpa-distinct', 2), SECOND)
})

test('Algorithm B leads with ρ, where the paper has 1 − ρ and so half the answer in its Example 1', () => {
  const example = model({ ...PARETO, horizon: 100 })
  const [b] = answers('algorithm-b', example, { paths: 40_000 })
  expectNear(b, 0.028068)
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
  const [crude] = answers('crude', tied, { paths: 400_000 })
  for (const method of ['algorithm-a', 'algorithm-b'])
    expectNear(answers(method, tied, { paths: 100_000 })[0], crude, method)
})

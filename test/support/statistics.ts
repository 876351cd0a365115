import { expect } from 'vitest'
import { orThrow } from '../../models/failure.js'
import { moved } from '../../models/parameters.js'
import { reachOf } from '../../models/tangent.js'
import { chunkSize, runChunk } from '../../sensitivity/core/chunks.js'
import { bounds } from '../../sensitivity/methods/recursion.js'
import { allowedWith, choose } from '../../sensitivity/methods.js'
import { MomentsMonoid } from '../../sensitivity/core/moments.js'
import { derivativeBy } from '../../sensitivity/core/question.js'
import { estimateFrom } from '../../sensitivity/core/sample-estimate.js'

/** A right answer lies further out about once in 150,000 comparisons. */
export const STANDARD_ERRORS = 4.5

export function readingOf(estimator, paths, seed = 'test') {
  let moments = MomentsMonoid.empty
  for (let i = 0; i * chunkSize(estimator) < paths; i++)
    moments = MomentsMonoid.concat(moments, runChunk(estimator, seed, i, paths))
  return estimateFrom(estimator, moments)
}

export const questionOf = (model, wrt = [], order = 1, relError = 1e-3) => ({
  derivatives: wrt.map((path) => orThrow(derivativeBy(model, order)(path))),
  relError,
})

/** ψ and the derivatives by a method, each as { value, standardError }. `auto` takes a formula or simulates. A solver's bounds count as 4.5 errors. */
export function answers(method, model, { wrt = [], order = 1, paths = 20_000 } = {}) {
  const { plan } = orThrow(choose(method, model, questionOf(model, wrt, order), allowedWith(paths)))
  if (plan.kind === 'solved')
    return plan
      .solve()
      .map(({ value, low, high }) => ({ value, standardError: (high - low) / 2 / STANDARD_ERRORS }))
  const { values, standardErrors } = readingOf(plan.estimator, paths, method + JSON.stringify(model.spec))
  return values.map((value, i) => ({ value, standardError: standardErrors[i] }))
}

/** How many standard errors an estimate lies from a number or from another estimate. */
export function distance(estimate, truth) {
  const { value, standardError = 0 } = typeof truth === 'number' ? { value: truth } : truth
  return (
    Math.abs(estimate.value - value) / Math.hypot(estimate.standardError, standardError, 1e-9 * value, 1e-300)
  )
}

/** For tests of an error bar itself: it reaches the truth, however wide it is. */
export const expectCovers = (estimate, truth, label = '') =>
  expect(
    distance(estimate, truth),
    `${label} ${JSON.stringify(estimate)} against ${JSON.stringify(truth)}`,
  ).toBeLessThan(STANDARD_ERRORS)

/**
 * The estimate is within 4.5 combined standard errors of the truth, and those come to no more than `tolerated`:
 * a share of the truth, or `{ absolute }` where the truth is 0. So a wide bar cannot pass for agreement.
 */
export function expectNear(estimate, truth, tolerated, label = '') {
  const { value, standardError = 0 } = typeof truth === 'number' ? { value: truth } : truth
  const most = typeof tolerated === 'number' ? tolerated * Math.abs(value) : tolerated?.absolute
  if (!Number.isFinite(most))
    throw new TypeError('expectNear needs a finite truth and the largest tolerated error')
  expectCovers(estimate, truth, label)
  expect(
    STANDARD_ERRORS * Math.hypot(estimate.standardError, standardError),
    `${label} too noisy to test: ${JSON.stringify(estimate)} against ${JSON.stringify(truth)}`,
  ).toBeLessThanOrEqual(most)
}

export const expectRelative = (value, truth, tolerance) =>
  expect(Math.abs(value / truth - 1), `${value} against ${truth}`).toBeLessThan(tolerance)

/** ψ with no horizon. The middle of the recursion's bounds is good to about 1e-5 on this grid. */
export const trueRuin = (model) => bounds(model, 2 ** 11).value

/** A derivative of `trueRuin`, with the change from halving the step as its error. */
export function trueDerivative(model, path, order = 1) {
  const { parameter } = orThrow(derivativeBy(model, 1)(path))
  const difference = (step) => {
    const at = (k) => trueRuin(moved(model, path, parameter.value + k * step))
    return order === 1 ? (at(1) - at(-1)) / (2 * step) : (at(1) - 2 * at(0) + at(-1)) / step ** 2
  }
  const step = 0.002 * reachOf(model, parameter)
  const value = difference(step)
  return { value, standardError: Math.abs(difference(2 * step) - value) }
}

/** Estimators as their papers print them, on unit claims. */
import * as E from 'fp-ts/lib/Either.js'
import { fastTilted } from '../../sensitivity/sampling/choice.js'
import { PathValue } from '../../sensitivity/sampling/functional.js'
import { pathEstimator } from '../../sensitivity/sampling/path-estimator.js'
import { CONSTANT, model } from './models.js'
import { answers, readingOf } from './statistics.js'

export const FIRST = 0.375 * Math.exp(0.25)
export const SECOND = 0.21875 * Math.exp(0.25)
export const PATHS = 1e6

export const functional = E.getOrElse(() => undefined)(fastTilted(model(CONSTANT)))
export const kappa = functional.tilt.mgf

export function changed(path, added, removed) {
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

export function printed(sample, paths = PATHS) {
  const estimator = pathEstimator(functional, {
    outputs: 1,
    controls: 0,
    replays: 1,
    write: (trial, row) => (row[0] = sample(trial)),
  })
  const { values, standardErrors } = readingOf(estimator, paths)
  return { value: values[1], standardError: standardErrors[1] }
}

export const ours = (method, order, paths = PATHS) =>
  answers(method, model(CONSTANT), { wrt: ['claimRate'], order, paths })[1]
export const virtual = ({ outcome, random, spare }) => ({
  time: random.uniform() * outcome.until,
  size: spare.next(),
})

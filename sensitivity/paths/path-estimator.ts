/** The one loop over whole paths: it evaluates a functional, and leaves the derivatives to a `Differentiator`. */
import { isHeavy } from '../../models/laws/law.js'
import { FreshClaims, RecordedClaims } from '../../models/process/claims.js'
import { Draws } from '../../models/random/sampler.js'
import { columns, type Estimator } from '../estimator.js'
import { arrivalsOf, type Functional, Outcome, samplingRate, type Trial } from './functional.js'

export interface Differentiator {
  readonly outputs: number
  readonly controls: number
  /** How many times it goes over a path again. At 0, paths are not recorded. */
  readonly replays: number
  /** Writes its outputs, then its controls. */
  write(trial: Trial, row: Float64Array): void
}

export function pathEstimator(functional: Functional, differentiator: Differentiator): Estimator {
  const { model, tilt } = functional
  const arrivals = arrivalsOf(functional)
  const rate = samplingRate(functional)
  const { outputs, controls, replays } = differentiator
  // The count and the total of the claims, less their compensators. A heavy-tailed total would be a wild control.
  const martingales = isHeavy(model.claims) ? 1 : 2

  return {
    outputs: 1 + outputs,
    controls: controls + martingales,
    work: (functional.claimsPerPath + 4) * (2 + replays),
    ceiling: functional.ceiling,
    sample: (random, paths) => {
      const fresh = new FreshClaims(arrivals(), random)
      const path = new RecordedClaims(fresh)
      const outcome = new Outcome()
      const trial = { path, outcome, random, spare: new Draws(arrivals().sizes, random) }
      const row = new Float64Array(outputs + controls)
      const [values, counts, totals] = columns(3, paths)
      const rest = columns(row.length, paths)
      for (let i = 0; i < paths; i++) {
        functional.evaluate(replays > 0 ? path.restart() : fresh.restart(), outcome)
        values[i] = outcome.value
        counts[i] = outcome.count - rate * outcome.until
        totals[i] = outcome.paid - (tilt.drift + model.premium) * outcome.until
        differentiator.write(trial, row)
        for (let k = 0; k < row.length; k++) rest[k][i] = row[k]
      }
      return [values, ...rest, ...[counts, totals].slice(0, martingales)]
    },
  }
}

/** The same paths with no control variate, so that ψ is a plain count of ruined paths. */
export const uncontrolled = (estimator: Estimator): Estimator => ({
  ...estimator,
  controls: 0,
  isBinomial: true,
  sample: (random, paths) => estimator.sample(random, paths).slice(0, estimator.outputs),
})

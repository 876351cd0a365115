/** The one loop over whole paths: it evaluates a functional, and leaves the derivatives to a `Differentiator`. */
import { hasFarClaims } from '../../models/laws/far-draws.js'
import { columns, type Estimator } from '../core/estimator.js'
import { type Functional, PathValue, samplingRate, type SampledPath } from './functional.js'

export interface Differentiator {
  readonly outputs: number
  readonly controls: number
  /** How many times it goes over a path again. At 0, paths are not recorded. */
  readonly replays: number
  /** Writes its outputs, then its controls. */
  write(trial: SampledPath, row: Float64Array): void
}

export function pathEstimator(functional: Functional, differentiator: Differentiator): Estimator {
  const { model, tilt, isPoisson, isWeighted, averages, controls: own = [] } = functional
  const rate = samplingRate(functional)
  const { outputs, controls, replays } = differentiator
  // The count and the total of the claims, less their compensators. A total that rare, far claims decide is left out,
  // and a weight, where there is one, is a better.
  const hasTotal = isWeighted || (isPoisson && !hasFarClaims(model.claims, tilt.theta))
  const usable = isPoisson ? controls + own.length + 1 : 0

  return {
    outputs: 1 + outputs,
    controls: usable + Number(hasTotal),
    work: (functional.claimsPerPath + 4) * (2 + replays),
    ceiling: functional.ceiling,
    averages,
    surprises: [functional.surprise ?? 0],
    reach: averages === undefined ? undefined : () => Array<number>(1 + outputs).fill(1 / averages),
    sample: (random, paths) => {
      const { fresh, path, spare, tree } = functional.paths(random)
      const outcome = new PathValue()
      const trial = { path, outcome, random, spare }
      const row = new Float64Array(outputs + controls)
      const [values, counts, totals] = columns(3, paths)
      const ofOwn = columns(own.length, paths)
      const rest = columns(row.length, paths)
      for (let i = 0; i < paths; i++) {
        tree?.begin?.()
        const claims = replays > 0 || tree ? path.restart() : fresh.restart()
        do {
          functional.evaluate(claims, outcome)
          const share = tree ? tree.share() : 1
          values[i] += share * outcome.value
          counts[i] += share * (outcome.count - rate * outcome.until)
          totals[i] += isWeighted ? share - 1 : share * (outcome.paid - tilt.outflow * outcome.until)
          for (let k = 0; k < own.length; k++) ofOwn[k][i] += share * own[k]()
          differentiator.write(trial, row)
          for (let k = 0; k < row.length; k++) rest[k][i] += share * row[k]
        } while (tree?.branch())
      }
      const kept = [values, ...rest, ...ofOwn, counts].slice(0, 1 + outputs + usable)
      return hasTotal ? [...kept, totals] : kept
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

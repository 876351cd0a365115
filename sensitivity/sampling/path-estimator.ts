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
  const { model, tilt, isPoisson, isReplayed, averages, controls: own = [] } = functional
  const rate = samplingRate(functional)
  const { outputs, controls, replays } = differentiator
  // The count and the total of Poisson claims, less their compensators. A total that rare, far claims decide is left out.
  const usable = own.length + (isPoisson ? controls + 1 + Number(!hasFarClaims(model.claims, tilt.theta)) : 0)

  return {
    outputs: 1 + outputs,
    controls: usable,
    work: (functional.claimsPerPath + 4) * (2 + replays),
    ceiling: functional.ceiling,
    averages,
    surprises: [functional.surprise ?? 0],
    sizes: [functional.size ?? 0],
    allowances: [functional.bias ?? 0],
    reach: averages === undefined ? undefined : () => Array<number>(1 + outputs).fill(1 / averages),
    sample: (random, paths) => {
      const { fresh, path, spare, tree, extraAt } = functional.paths(random)
      const outcome = new PathValue()
      const trial = { path, outcome, random, spare, extraAt }
      const row = new Float64Array(outputs + controls)
      const [values, counts, totals] = columns(3, paths)
      const ofOwn = columns(own.length, paths)
      const rest = columns(row.length, paths)
      for (let i = 0; i < paths; i++) {
        tree?.begin?.()
        const claims = replays > 0 || tree || isReplayed ? path.restart() : fresh.restart()
        do {
          functional.evaluate(claims, outcome)
          const share = tree ? tree.share() : 1
          values[i] += share * outcome.value
          counts[i] += share * (outcome.count - rate * outcome.until)
          totals[i] += share * (outcome.paid - tilt.outflow * outcome.until)
          for (let k = 0; k < own.length; k++) ofOwn[k][i] += share * own[k](trial)
          differentiator.write(trial, row)
          for (let k = 0; k < row.length; k++) rest[k][i] += share * row[k]
        } while (tree?.branch())
      }
      return [values, ...rest.slice(0, outputs), ...ofOwn, ...rest.slice(outputs), counts, totals].slice(
        0,
        1 + outputs + usable,
      )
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

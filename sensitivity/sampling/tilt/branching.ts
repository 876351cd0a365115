/**
 * ψ alone, for delayed Poisson claims with a constant premium and no horizon. It is Torrisi's estimator with less variance:
 *
 * - More claims can only hasten ruin. So a path stops as soon as the open ones make ruin certain, and its
 *   likelihood ratio is taken there.
 * - That ratio depends only on the last stretch of a long path, which is therefore run several times from one state.
 * - A rough value function says what each wait and claim near ruin does to that ratio. The sum is a control,
 *   and so are compensated sums of the claims.
 */
import type { Model } from '../../../models/model.js'
import { hasFarClaims } from '../../../models/laws/far-draws.js'
import { lazy } from '../../../models/lazy.js'
import { flowOf } from '../../../models/process/dynamics.js'
import { arrivalsUnder, type Measure } from '../../../models/process/measure.js'
import { Draws } from '../../../models/random/sampler.js'
import { columns, type Estimator } from '../../core/estimator.js'
import { claimsToRuin, meanDelay } from './choice.js'
import { DelayedValue } from './delayed-value.js'
import { Walker } from './delayed-walk.js'

/** With more, the variance that the branches share is most of what is left. */
const MOST_BRANCHES = 16
/** What the controls leave is skewed. At a high loading, 256 paths understate the error by a quarter, and this many do not. */
const FEWEST_PATHS = 4096
/** A claim's two draws, and as much again for its headroom and its part in the martingale. */
const STEPS_PER_CLAIM = 4

export function branching(model: Model, measure: Measure, ceiling: number): Estimator {
  const [before, after] = claimsToRuin(model, measure)
  const branches = Math.max(1, Math.min(MOST_BRANCHES, Math.floor((2 * before) / after)))
  const meanSize = measure.outflow / measure.rate
  const close = meanSize - model.premium * meanDelay(model)
  const arrivals = lazy(() => arrivalsUnder(model, measure))
  const value = lazy(() => new DelayedValue(model, measure))
  const start = flowOf(model)
  const width = hasFarClaims(model.claims, measure.theta) ? 2 : 4
  return {
    outputs: 1,
    controls: 1 + width,
    work: STEPS_PER_CLAIM * (4 + before + branches * after),
    averages: branches,
    fewestPaths: FEWEST_PATHS,
    ceiling,
    sample: (random, paths) => {
      const [gaps, sizes] = [new Draws(arrivals().gaps, random), new Draws(arrivals().sizes, random)]
      const walker = new Walker(gaps, sizes, measure, model.premium, value(), close)
      const [values, martingales, ...controls] = columns(2 + width, paths)
      const hasTrunk = model.capital > meanSize
      for (let i = 0; i < paths; i++) {
        const trunk = start(() => random)
        const isRuined = hasTrunk && walker.walk(trunk, meanSize)
        const logRatio = hasTrunk ? walker.logRatio : 0
        martingales[i] = hasTrunk ? walker.martingale : 0
        walker.controls.fill(0)
        if (isRuined) values[i] = Math.exp(logRatio)
        for (let k = 0; k < branches && !isRuined; k++) {
          walker.walk(trunk.copy?.() ?? trunk, -Infinity)
          values[i] += Math.exp(logRatio + walker.logRatio) / branches
          martingales[i] += walker.martingale / branches
        }
        for (let k = 0; k < controls.length; k++) controls[k][i] = walker.controls[k]
      }
      return [values, martingales, ...controls]
    },
  }
}

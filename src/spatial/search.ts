/** What calibrating and optimising an intensity share: the search's setting, and the check at its end. */
import { orThrow } from '../../models/failure.js'
import { atIntensity, type SpatialModel } from '../../models/geometry/model.js'
import type { IntensitySearch } from '../../optimizers/intensity-measuring.js'
import type { Root } from '../../optimizers/robbins-monro.js'
import { FEWEST_PATHS } from '../../sensitivity/core/precision.js'
import { chooseSpatial } from '../../sensitivity/spatial/methods.js'
import type { Answer } from '../api/answer.js'
import { ROBBINS_MONRO } from '../api/calibrate.js'
import type { RunOptions, WithDefaults } from '../api/options.js'
import type { Estimate } from '../api/results.js'
import type { Runner } from '../running/runner.js'
import { answerSpatial } from './answer.js'
import { screen } from './check.js'

/** Refuses a method that cannot give these orders before any path is drawn. */
export function searchFor(
  model: SpatialModel,
  orders: readonly number[],
  options: WithDefaults<RunOptions>,
  runner: Runner,
): IntensitySearch {
  const { seed, relError, paths, confidence, onProgress } = options
  const method = options.method === ROBBINS_MONRO ? 'auto' : options.method
  orThrow(chooseSpatial(method, model, orders))
  screen(model, seed)
  return {
    model,
    method,
    seed,
    relError,
    paths,
    confidence,
    sample: async (job, size) => (await runner.run(job, { paths: size })).reading,
    isStopped: () => runner.isStopped(),
    onIterate: ({ value, standardError, samples }) => {
      const done = paths === undefined ? ((relError * value) / standardError) ** 2 : samples / paths
      onProgress?.({
        value,
        standardError,
        paths: samples,
        seconds: runner.seconds,
        fraction: Math.min(1, done),
      })
    },
  }
}

export const estimateOf = ({ value, standardError, interval, samples, converged }: Root): Estimate => ({
  value,
  standardError,
  interval,
  method: ROBBINS_MONRO,
  paths: samples,
  converged,
})

/** f at the root, on half as many paths as the iterations took, or else to the accuracy that the options ask for. */
export function onFreshPaths(
  model: SpatialModel,
  root: Root,
  options: WithDefaults<RunOptions>,
  runner: Runner,
  isToAccuracy = false,
): Promise<Answer> {
  const choice = orThrow(chooseSpatial('auto', orThrow(atIntensity(root.value)(model)), []))
  const paths = isToAccuracy ? undefined : Math.max(FEWEST_PATHS, Math.ceil(root.samples / 2))
  return answerSpatial(
    choice,
    { ...options, seed: `${options.seed}/check`, paths, onProgress: undefined },
    runner,
  )
}

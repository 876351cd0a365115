/** A spatial model's report: the results that its sections share. */
import type { SpatialModel } from '../../../models/geometry/model.js'
import { calibrate, type CalibrateResult } from '../../api/calibrate.js'
import { estimate, type EstimateResult } from '../../api/estimate.js'
import type { WithDefaults } from '../../api/options.js'
import { sensitivity, type SensitivityResult } from '../../api/sensitivity.js'
import type { Runner } from '../../running/runner.js'
import type { ReportOptions } from '../options.js'
import { Runs } from '../runs.js'
import type { Attempted } from '../study.js'
import { amount, chance, type Format } from '../words.js'

export interface SpatialStudy {
  readonly model: SpatialModel
  readonly runs: Runs
  /** Of the functional's mean. */
  readonly format: Format
  readonly mean: Attempted<EstimateResult>
  readonly slope: Attempted<SensitivityResult>
  /** Where a target was given. */
  readonly intensity: Attempted<CalibrateResult> | undefined
}

export async function spatialStudy(
  model: SpatialModel,
  settled: WithDefaults<ReportOptions>,
  runner: Runner,
): Promise<SpatialStudy> {
  const { target } = settled
  const runs = new Runs(settled, runner)
  return {
    model,
    runs,
    format: model.isEvent ? chance : amount,
    mean: await runs.run((options) => estimate(options)(model)),
    intensity:
      target === undefined
        ? undefined
        : await runs.run((options) => calibrate({ ...options, for: 'intensity', target })(model)),
    slope: await runs.run((options) => sensitivity(options)(model), 'gradient'),
  }
}

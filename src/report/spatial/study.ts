/** A spatial model's report: the results that its sections share. */
import type { SpatialModel } from '../../../models/geometry/model.js'
import { calibrate, type CalibrateResult } from '../../api/calibrate.js'
import { estimate, type EstimateResult } from '../../api/estimate.js'
import { sensitivity, type SensitivityResult } from '../../api/sensitivity.js'
import type { Running } from '../../api/task.js'
import type { ReportOptions } from '../options.js'
import { Runs } from '../runs.js'
import { type Attempted, figuresOf } from '../study.js'
import { amount, chance, type Format } from '../words.js'
import type { Outline } from '../build-report.js'
import { sectionsFor } from '../blocks.js'
import { verification } from '../sections/verification.js'
import { answer, rerun, summaryOf } from './answer.js'
import { curve } from './curve.js'
import { sample } from './sample.js'

export interface SpatialStudy extends Runs {
  readonly model: SpatialModel
  /** Of the functional's mean. */
  readonly format: Format
  readonly mean: Attempted<EstimateResult>
  readonly slope: Attempted<SensitivityResult>
  /** Where a target was given. */
  readonly intensity: Attempted<CalibrateResult> | undefined
}

export async function spatialOutline(model: SpatialModel, options: Running<ReportOptions>): Promise<Outline> {
  const [{ target }, runs] = [options, new Runs(options, options.runner)]
  const study: SpatialStudy = Object.assign(runs, {
    model,
    format: model.isEvent ? chance : amount,
    mean: await runs.run((run) => estimate(run)(model)),
    intensity:
      target === undefined
        ? undefined
        : await runs.run((run) => calibrate({ ...run, for: 'intensity', target })(model)),
    slope: await runs.run((run) => sensitivity(run)(model), 'gradient'),
  })
  return {
    title: 'Geometry report',
    study,
    head: {
      summary: summaryOf(study),
      target: target ?? null,
      estimate: figuresOf(study.mean),
      premium: null,
      capital: null,
      intensity: study.intensity ? figuresOf(study.intensity) : null,
      model: model.spec ?? null,
    },
    sections: sectionsFor(study, [answer, sample, curve, verification, rerun]),
  }
}

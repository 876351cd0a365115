import type { SpatialModel } from '../../../models/geometry/model.js'
import type { WithDefaults } from '../../api/options.js'
import type { Runner } from '../../running/runner.js'
import type { Outline } from '../build-report.js'
import type { ReportOptions } from '../options.js'
import { sectionsFor } from '../section.js'
import { verification } from '../sections/verification.js'
import { figuresOf } from '../study.js'
import { answer, rerun, summaryOf } from './answer.js'
import { curve } from './curve.js'
import { sample } from './sample.js'
import { spatialStudy } from './study.js'

export async function spatialOutline(
  model: SpatialModel,
  options: WithDefaults<ReportOptions>,
  runner: Runner,
): Promise<Outline> {
  const study = await spatialStudy(model, options, runner)
  return {
    title: 'Geometry report',
    study: study.runs,
    head: {
      summary: summaryOf(study),
      target: options.target ?? null,
      estimate: figuresOf(study.mean),
      premium: null,
      capital: null,
      intensity: study.intensity ? figuresOf(study.intensity) : null,
      model: model.spec ?? null,
    },
    sections: sectionsFor(study, [
      answer,
      sample,
      curve,
      verification(({ runs }: typeof study) => runs),
      rerun,
    ]),
  }
}

export type { LawName, LawSpec } from '../models/codecs/law-spec.js'
export type { ModelInFile as ModelSpec } from './files/inline-claims.js'
export { type Failure, RuinwiseError } from '../models/failure.js'
export {
  type AnyModel as Model,
  parseAnyModel as parseModel,
  withAnyParameter as withParameter,
} from '../models/any-model.js'
export { loadModel, type LoadOptions } from './files/load-model.js'

export { calibrate, type CalibrateOptions, type CalibrateResult } from './api/calibrate.js'
export { estimate, type EstimateResult } from './api/estimate.js'
export type { MethodName } from './api/method-name.js'
export type { MethodOptions, Progress, QuantityOptions, RunOptions } from './api/options.js'
export { type CurveOptions, type ProfileResult, ruinCurve, ruinDeficit, ruinTime } from './api/profiles.js'
export {
  type LargeDeviations,
  largeDeviations,
  type PathPoint,
  pathRate,
  withEpsilon,
} from './api/large-deviations.js'
export { frontier, type FrontierOptions } from './api/frontier.js'
export type { OptimizeOptions } from './api/optimize-options.js'
export { optimize, type OptimizeResult } from './api/optimize.js'
export type { Estimate } from './api/results.js'
export {
  type DerivativeEstimate,
  sensitivity,
  type SensitivityOptions,
  type SensitivityResult,
} from './api/sensitivity.js'
export { toPromise } from './api/task.js'

export type { Point, Points, PoissonFunctional } from '../models/geometry/functional.js'
export type { Region } from '../models/geometry/region.js'
export { checkStoppingSet } from './spatial/check.js'
export { intensityCurve, type IntensityCurveOptions, type IntensityCurveResult } from './spatial/curve.js'
export {
  optimizeIntensity,
  type OptimizeIntensityOptions,
  type OptimizeIntensityResult,
} from './spatial/optimize.js'
export { poissonModel } from './spatial/poisson-model.js'
export { fit, type FitOptions, type FitResult } from './fitting/fit.js'
export { report, type ReportOptions, type ReportResult } from './report/report.js'

export { type Estimator, fromPath } from '../sensitivity/core/estimator.js'
export {
  combine,
  type EstimatorOptions,
  mapEstimator,
  ruinEstimator,
  simulate,
  type Simulation,
  withControl,
} from './api/compose.js'

export { polyakRuppert } from '../optimizers/averaging.js'
export { clipping, projection } from '../optimizers/constraints.js'
export { decaying, gain, growing, type Schedule } from '../optimizers/gain.js'
export { newtonScaling } from '../optimizers/newton.js'
export { chain, type Move, type Optimiser } from '../optimizers/optimiser.js'
export {
  type Oracle,
  robbinsMonro,
  type RobbinsMonroOptions,
  type Root,
  type Signal,
} from '../optimizers/robbins-monro.js'

/** The library: all that runs in a browser, the types of that, and the functions that read or write files. */
export * from './browser.js'

export type { LawName, LawSpec } from '../models/codecs/law-spec.js'
export type { BookInFile as BookSpec, ModelInFile as ModelSpec } from './files/inline-claims.js'
export type { Failure } from '../models/failure.js'
export type { AnyModel as Model } from '../models/any-model.js'
export { loadModel, type LoadOptions } from './files/load-model.js'

export type { CalibrateOptions, CalibrateResult, FrontierOptions } from './api/calibrate.js'
export type { EstimateResult } from './api/estimate.js'
export type { LayerFigures } from './api/layers.js'
export type { LossesOptions, LossesResult } from './api/losses.js'
export type { MethodName } from './api/method-name.js'
export type { MethodOptions, Progress, QuantityOptions, RunOptions } from './api/options.js'
export type { CurveOptions, ProfileResult } from './api/profiles.js'
export type { LargeDeviations, PathPoint } from './api/large-deviations.js'
export type { OptimizeOptions, OptimizeResult } from './api/optimize.js'
export type { Estimate } from './api/results.js'
export type { DerivativeEstimate, SensitivityOptions, SensitivityResult } from './api/sensitivity.js'

export type { Point, Points, PoissonFunctional } from '../models/geometry/functional.js'
export type { Region } from '../models/geometry/region.js'
export type { IntensityCurveOptions, IntensityCurveResult } from './spatial/curve.js'
export type { OptimizeIntensityOptions, OptimizeIntensityResult } from './spatial/optimize.js'
export { poissonModel } from './spatial/poisson-model.js'
export { fit, type FitOptions, type FitResult } from './fitting/fit.js'
export { report, type ReportOptions, type ReportResult } from './report/report.js'

export type { Estimator } from '../sensitivity/core/estimator.js'
export type { EstimatorOptions, Simulation } from './api/compose.js'

export type { Move, Optimiser, Schedule } from '../optimizers/optimiser.js'
export type { Oracle, RobbinsMonroOptions, Root, Signal } from '../optimizers/robbins-monro.js'

/** The laws that a model file can name, and mix. */
import { burrFamily } from './burr.js'
import { constantFamily, empiricalFamily } from './discrete.js'
import { exponentialFamily } from './exponential.js'
import { gammaFamily } from './gamma.js'
import { gpdFamily } from './gpd.js'
import { inverseGaussianFamily } from './inverse-gaussian.js'
import { lognormalFamily } from './lognormal.js'
import { paretoFamily } from './pareto.js'
import { phaseTypeFamily } from './phase-type.js'
import { uniformFamily } from './uniform.js'
import { weibullFamily } from './weibull.js'

export const FAMILIES = {
  exponential: exponentialFamily,
  gamma: gammaFamily,
  weibull: weibullFamily,
  lognormal: lognormalFamily,
  pareto: paretoFamily,
  burr: burrFamily,
  inverseGaussian: inverseGaussianFamily,
  uniform: uniformFamily,
  constant: constantFamily,
  phaseType: phaseTypeFamily,
  empirical: empiricalFamily,
  gpd: gpdFamily,
}

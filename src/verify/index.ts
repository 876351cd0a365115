export { type LawOptions, laws, type ModelOptions, models } from './arbitraries.js'
export {
  agree,
  type CoverageOptions,
  covers,
  type EstimatorFor,
  type PropertyOptions,
  unbiased,
} from './properties.js'
export type { VerifyResult } from './results.js'
export { verify, type VerifyOptions } from './verify.js'

export {
  agree,
  type CoverageOptions,
  covers,
  type EstimatorFor,
  type LawOptions,
  laws,
  type ModelOptions,
  models,
  type PropertyOptions,
  unbiased,
} from './properties.js'
export { verify, type VerifyOptions, type VerifyResult } from './verify.js'

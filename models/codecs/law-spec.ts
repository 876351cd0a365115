/** A law as a model file gives it. */
import * as t from 'io-ts'
import { type Family, LAW_LIMITS } from '../laws/family.js'
import { mixtureFamily, type MixtureSpec } from '../laws/mixture.js'
import { unknownName } from '../wording.js'
import { burrFamily } from '../laws/burr.js'
import { constantFamily, empiricalFamily } from '../laws/discrete.js'
import { exponentialFamily } from '../laws/exponential.js'
import { gammaFamily } from '../laws/gamma.js'
import { gpdFamily } from '../laws/gpd.js'
import { inverseGaussianFamily } from '../laws/inverse-gaussian.js'
import { lognormalFamily } from '../laws/lognormal.js'
import { paretoFamily } from '../laws/pareto.js'
import { phaseTypeFamily } from '../laws/phase-type.js'
import { uniformFamily } from '../laws/uniform.js'
import { weibullFamily } from '../laws/weibull.js'
import { discreteFamily } from '../laws/weighted.js'
import { type Codec, codec, isMapping, refuse } from './combinators.js'

// The laws that a model file can name, and mix.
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
  discrete: discreteFamily,
}

export type LawSpec = t.TypeOf<(typeof FAMILIES)[keyof typeof FAMILIES]['codec']> | MixtureSpec

export type LawName = LawSpec['law']

/** Laws nest, so a schema defines them once and refers to that. */
const REFERENCE = { allOf: [{ $ref: '#/definitions/law' }] }

export const LawSpec: Codec<LawSpec> = codec(
  'a law',
  (value, context) => {
    if (!isMapping(value) || typeof value.law !== 'string') {
      return refuse(
        'a mapping with a law and its parameters, such as {law: exponential, mean: 1}',
        value,
        context,
      )
    }
    if (context.filter(({ key }) => key === 'components').length > LAW_LIMITS.nesting) {
      return t.failure(value, context, `mixtures may nest at most ${LAW_LIMITS.nesting} deep`)
    }
    if (!Object.hasOwn(laws, value.law)) {
      return t.failure(
        value,
        t.appendContext(context, 'law', LawSpec),
        unknownName('law', value.law, Object.keys(laws)),
      )
    }
    return familyOf(value as LawSpec).codec.validate(value, context)
  },
  REFERENCE,
)

export const laws = { ...FAMILIES, mixture: mixtureFamily(LawSpec) }

export const familyOf = ({ law }: LawSpec): Family<LawSpec> => laws[law] as Family<LawSpec>

import type { LawSpec } from '../codecs/law-spec.js'
import { failure, RuinwiseError } from '../failure.js'
import { conditioned } from './above.js'
import { burr } from './burr.js'
import { discrete } from './discrete.js'
import { exponential } from './exponential.js'
import { gamma } from './gamma.js'
import { inverseGaussian } from './inverse-gaussian.js'
import { type Law, tail } from './law.js'
import { lognormal } from './lognormal.js'
import { mixture } from './mixture.js'
import { pareto } from './pareto.js'
import { phaseType } from './phase-type.js'
import { uniform } from './uniform.js'
import { weibull } from './weibull.js'

/** Below this chance, a stop-loss beyond the threshold underflows. */
const RAREST_THRESHOLD = 1e-200

const rateOf = (spec: Partial<Record<'rate' | 'scale' | 'mean', number | undefined>>): number =>
  spec.rate ?? 1 / (spec.scale ?? spec.mean ?? NaN)

function unconditioned(spec: LawSpec, path: string): Law {
  switch (spec.law) {
    case 'exponential':
      return exponential(rateOf(spec))
    case 'gamma':
      return gamma(spec.shape, rateOf(spec))
    case 'weibull':
      return weibull(spec.shape, spec.scale)
    case 'lognormal':
      return lognormal(spec.meanlog, spec.sdlog)
    case 'pareto':
      return pareto(spec.shape, spec.scale)
    case 'burr':
      return burr(spec.shape1, spec.shape2, spec.scale ?? 1 / rateOf(spec))
    case 'inverseGaussian':
      return inverseGaussian(spec.mean, spec.shape)
    case 'uniform':
      return uniform(spec.min, spec.max)
    case 'constant':
      return discrete([spec.value])
    case 'phaseType':
      return phaseType(spec)
    case 'empirical':
      return discrete(spec.values)
    case 'mixture':
      return mixture(
        spec.weights,
        spec.components.map((part, i) => buildLaw(part, `${path}.components.${i}`)),
      )
  }
}

/** Varying the premium or the capital leaves the spec of the claims as it is, and large samples are slow to sort. */
const built = new WeakMap<LawSpec, Law>()

/** The law that a spec describes. Throws where its numbers leave nothing to work with; `path` is for that message. */
export function buildLaw(spec: LawSpec, path: string): Law {
  const known = built.get(spec)
  if (known) return known
  const base = unconditioned(spec, path)
  if (spec.above !== undefined && !(tail(base, spec.above) > RAREST_THRESHOLD)) {
    throw new RuinwiseError(failure('input', `${path}.above: this law has no claims above ${spec.above}`))
  }
  const law = spec.above === undefined ? base : conditioned(base, spec.above)
  if (!(law.mean > 1e-150) || (law.mean > 1e150 && law.tailIndex === undefined)) {
    throw new RuinwiseError(
      failure('input', `${path}: the mean claim (${law.mean}) is outside 1e-150 to 1e150`),
    )
  }
  built.set(spec, law)
  return law
}

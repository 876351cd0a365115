/** What follows from a law's spec, whatever its family. */
import { familyOf, type LawSpec } from '../codecs/law-spec.js'
import { badInput } from '../failure.js'
import { type Listed, parameter } from '../parameter.js'
import { inUnits, MONEY } from '../units.js'
import { conditioned } from './above.js'
import { type Law, tail } from './law.js'

/** Below this chance, a stop-loss beyond the threshold underflows. */
const RAREST_THRESHOLD = 1e-200

const componentsOf = (spec: LawSpec): readonly LawSpec[] => ('components' in spec ? spec.components : [])

/** Varying the premium or the capital leaves the spec of the claims as it is, and large samples are slow to sort. */
const built = new WeakMap<LawSpec, Law>()

/** The law that a spec describes. Throws where its numbers leave nothing to work with; `path` is for that message. */
export function buildLaw(spec: LawSpec, path: string): Law {
  const known = built.get(spec)
  if (known) return known
  const components = componentsOf(spec).map((part, i) => buildLaw(part, `${path}.components.${i}`))
  const base = familyOf(spec).build(spec, components)
  if (spec.above !== undefined && !(tail(base, spec.above) > RAREST_THRESHOLD)) {
    throw badInput(`${path}.above: this law has no claims above ${spec.above}`)
  }
  const law = spec.above === undefined ? base : conditioned(base, spec.above)
  if (!(law.mean > 1e-150) || (law.mean > 1e150 && law.tailIndex === undefined)) {
    throw badInput(`${path}: the mean claim (${law.mean}) is outside 1e-150 to 1e150`)
  }
  built.set(spec, law)
  return law
}

const hasAtoms = (spec: LawSpec): boolean => familyOf(spec).hasAtoms ?? componentsOf(spec).some(hasAtoms)

/** A threshold is a parameter where ψ is smooth in it: on a law with no atoms. */
const threshold = (spec: LawSpec): Listed[] =>
  spec.above
    ? [hasAtoms(spec) ? { path: 'above', dimension: MONEY } : parameter('above', spec.above, MONEY)]
    : []

/** The numbers of a law of money, with `prefix` before their paths. */
export const lawEntries = (spec: LawSpec, prefix: string): Listed[] =>
  [
    ...familyOf(spec).entries(spec),
    ...componentsOf(spec).flatMap((part, i) => lawEntries(part, `components.${i}.`)),
    ...threshold(spec),
  ].map((entry) => ({ ...entry, path: prefix + entry.path }))

/** The law of `factor` × Z. */
export const scaledLaw = (spec: LawSpec, factor: number): LawSpec =>
  inUnits(spec, lawEntries(spec, ''), factor, 1)

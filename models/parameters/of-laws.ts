import type { LawSpec } from '../codecs/law-spec.js'
import { exitRates } from '../laws/phase-type.js'
import { between, type Parameter, positive } from './parameter.js'

/** A share of 0 or 1 fixes the law's structure, so it is no parameter. The same goes for a rate of 0. */
const shares = (path: string, values: readonly number[]): Parameter[] =>
  values.filter((share) => share > 0).length < 2
    ? []
    : values.flatMap((share, i) => (share > 0 ? [between(0, 1, `${path}.${i}`, share)] : []))

function ownParameters(spec: LawSpec, path: string): Parameter[] {
  switch (spec.law) {
    case 'empirical':
      return []
    case 'uniform':
      return [
        between(0, spec.max, `${path}.min`, spec.min),
        between(spec.min, Infinity, `${path}.max`, spec.max),
      ]
    case 'lognormal':
      return [
        between(-Infinity, Infinity, `${path}.meanlog`, spec.meanlog),
        positive(`${path}.sdlog`, spec.sdlog),
      ]
    case 'mixture':
      return [
        ...shares(`${path}.weights`, spec.weights),
        ...spec.components.flatMap((part, i) => lawParameters(part, `${path}.components.${i}`)),
      ]
    case 'phaseType': {
      const exits = exitRates(spec.rates).map((exit) => Math.max(0, exit))
      const rates = spec.rates.flatMap((row, i) =>
        row.map((rate, j) =>
          between(i === j ? -Infinity : 0, rate + exits[i], `${path}.rates.${i}.${j}`, rate),
        ),
      )
      return [...shares(`${path}.prob`, spec.prob), ...rates.filter(({ value }) => value !== 0)]
    }
    default:
      return Object.entries(spec).flatMap(([key, value]) =>
        typeof value === 'number' && key !== 'above' ? [positive(`${path}.${key}`, value)] : [],
      )
  }
}

/** A threshold is a parameter where ψ is smooth in it: on a law with no atoms. */
const hasAtoms = (spec: LawSpec): boolean =>
  spec.law === 'mixture'
    ? spec.components.some(hasAtoms)
    : spec.law === 'empirical' || spec.law === 'constant'

export const lawParameters = (spec: LawSpec, path: string): Parameter[] => [
  ...ownParameters(spec, path),
  ...(spec.above && !hasAtoms(spec) ? [positive(`${path}.above`, spec.above)] : []),
]

/** Whether the laws that fit the claims ask for very different capitals, which no error bar of one law shows. */
import * as E from 'fp-ts/lib/Either.js'
import { isLevy } from '../../models/capabilities.js'
import type { LawSpec } from '../../models/codecs/law-spec.js'
import { toFailure } from '../../models/failure.js'
import { tailQuantile } from '../../models/laws/quantiles.js'
import { buildModel, grossPremium, type Model } from '../../models/model.js'
import { atTreatyPrices } from '../../models/parameters.js'
import { rootBetween } from '../../models/numerics/roots.js'
import { significant } from '../../models/wording.js'
import { solve } from '../solvers/transform/ruin.js'
import { aboutLine, areClaimsAsFitted, DISAGREEMENT, fittedLines } from './record.js'

/** The one-year probability of ruin of Solvency II. */
const TARGET = 0.005
/** Capitals further apart than this factor would lead to different decisions. */
const FAR = 2
/** Of ψ and of the capital, which is stated to two digits. */
const ROUGH = 0.01
/** A capital is sought within this many factors of `FAR` from the first guess. */
const MOST_STEPS = 20

/** log(ψ/target), which falls as the logarithm of the capital rises. */
function excessOf(model: Model): (logCapital: number) => number {
  const known = new Map<number, number>()
  return (at) => {
    const psi = known.get(at) ?? solve({ ...model, capital: Math.exp(at) }, [], ROUGH)[0].value
    known.set(at, psi)
    return Math.log(Math.max(psi, ROUGH * TARGET) / TARGET)
  }
}

function rootFrom(excess: (at: number) => number, start: number): number | undefined {
  const step = Math.sign(excess(start)) * Math.log(FAR)
  for (let i = 0, at = start; i < MOST_STEPS; i++, at += step)
    if (excess(at + step) * step <= 0) {
      const share = rootBetween((x) => excess(at + (x - 1) * step), 1, 2, ROUGH / 2) - 1
      return at + share * step
    }
  return undefined
}

/** One year of a line at the levels of time 0, with its treaty where the transform can take that. */
function oneYearOf(line: Model): Model {
  const { claims, policy, expenses, reinsurance } = line.spec
  const [{ claimRate }, premium] = [line, grossPremium(line)]
  const plain = {
    claimRate,
    claims,
    premium,
    capital: 0,
    horizon: 1,
    ...(policy && { policy }),
    ...(expenses && { expenses }),
  }
  const covered = reinsurance && buildModel({ ...plain, reinsurance })
  return covered && isLevy(covered) ? covered : buildModel(plain)
}

const nameOf = ({ law }: LawSpec): string => (law === 'mixture' ? 'spliced' : law)

function gapOf(line: Model, others: readonly LawSpec[]): string | undefined {
  const model = oneYearOf(line)
  const oneClaim = tailQuantile(model.claims, Math.log(TARGET / Math.max(1, model.claimRate)))
  const own = rootFrom(excessOf(model), Math.log(oneClaim))
  if (own === undefined) return undefined
  const apart = others.flatMap((claims) => {
    const excess = excessOf(atTreatyPrices({ ...model.spec, claims }, model))
    const edge = [-1, 1].map((side) => own + side * Math.log(FAR)).find((at) => excess(at) * (at - own) > 0)
    const root = edge === undefined ? undefined : rootFrom(excess, edge)
    return root === undefined ? [] : [`${significant(Math.exp(root), 2)} under ${nameOf(claims)}`]
  })
  const basis = line.spec.reinsurance && !model.spec.reinsurance ? ', before reinsurance,' : ''
  return apart.length === 0
    ? undefined
    : `${DISAGREEMENT}: the capital for a one-year ruin probability of ${100 * TARGET} %${basis} is about ${significant(Math.exp(own), 2)} under this model's ${nameOf(model.spec.claims)} law, but ${apart.join(', ')}. The data do not settle the tail, and no error bar here allows for that`
}

/** One warning for each line of a fitted model whose law is so in doubt. A line that cannot be solved has none. */
export const disagreements = (model: Model): string[] =>
  fittedLines(model.spec).flatMap(({ name, spec, record }) => {
    const others = (record.alternatives ?? []).flatMap(({ claims, fits }) => (fits ? [claims] : []))
    if (others.length === 0 || !areClaimsAsFitted(spec, record)) return []
    const line = model.lines.find((one) => one.name === name)?.model ?? model
    const gap = E.tryCatch(() => gapOf(line, others), toFailure)
    return E.isRight(gap) && gap.right !== undefined ? [aboutLine(name, gap.right)] : []
  })

/** Places where ψ has a kink in a parameter, and so has two slopes and no derivative. */
import { linesOf } from '../../models/book.js'
import { type Law, tail } from '../../models/laws/law.js'
import { layerMean } from '../../models/laws/layer.js'
import { hasHorizon, hasNoise, type Model } from '../../models/model.js'
import type { Parameter } from '../../models/parameter.js'
import { ruleOf } from '../../models/process/dynamics.js'
import { interarrivalTimesOf } from '../../models/process/measure.js'
import { neighbours } from '../../models/tangent.js'
import type { Plan } from '../core/method.js'
import type { Derivative } from '../core/question.js'
import { expectedOf } from '../solvers/book/recoveries.js'

/** Slopes of the mean claim that differ by less than this share are taken for one. */
const SLIGHT = 0.01
const ROUNDING = 1e-11
/** A kink within this share of a level may be crossed by a difference. */
const BESIDE = 0.12
/** Claims take few values if atoms of at least this chance hold half of them. */
const COMMON = 0.02

export const isLayered = ({ spec, lines, programme }: Model): boolean =>
  (programme?.layers.at(0) ?? spec.policy) !== undefined || lines.some(({ model }) => isLayered(model))

export type ClosedForm = (model: Model) => number

export const edgesOf = ({ dynamics }: Model): number[] =>
  dynamics.rule?.segments?.slice(1).map(({ from }) => from) ?? []

/** What the reserve reaches by the horizon if no claim comes, or about that. */
const summitOf = (model: Model): number => model.capital + ruleOf(model).at(model.capital) * model.horizon

/** E(Z − level)⁺ has a kink where the level meets an atom. */
const excessOver =
  (level: ClosedForm): ClosedForm =>
  (near) =>
    near.claims.mean < Infinity ? near.claims.stopLoss(level(near)) : layerMean(near.claims, 0, level(near))

const isBeside = (x: number, level: number): boolean => Math.abs(x - level) < BESIDE * level

/**
 * ψ has a kink where two of these meet: the capital, the summit, an edge of the premium rule, a claim of fixed size,
 * an end of the layer. So it has where the horizon meets a jump in the density of the waits. These closed forms of
 * the model have the same kinks.
 */
export function kinkedForms(model: Model, { part, role }: Parameter): ClosedForm[] {
  const { claims, horizon } = model
  const edges = edgesOf(model).map(
    (_, i): ClosedForm =>
      (near) =>
        edgesOf(near)[i],
  )
  const levels = [(near: Model): number => near.capital, ...edges, ...(hasHorizon(model) ? [summitOf] : [])]
  const hasAtomBy = (level: ClosedForm): boolean => {
    const at = level(model)
    return claims.breaks.some((x) => isBeside(x, at) && claims.mass(x) > 0)
  }
  const probes: readonly (ClosedForm | false)[] = [
    ...edges.map(
      (edge): ClosedForm =>
        (near) =>
          Math.max(near.capital, edge(near)),
    ),
    ...levels.filter(hasAtomBy).map(excessOver),
    isLayered(model) && role === 'cover' && ((near) => near.treaty.ceded),
    isLayered(model) &&
      (part === 'claims' || part === 'policy') &&
      claims.mean < Infinity &&
      ((near) => near.claims.mean),
    hasHorizon(model) &&
      (model.dynamics.interarrivalTimes?.breaks ?? []).some((x) => isBeside(x, horizon)) &&
      ((near) => tail(interarrivalTimesOf(near), near.horizon)),
  ]
  return probes.filter((probe) => probe !== false)
}

/** The capital is the size of a claim, or the reserve at the horizon a whole number of them. ψ is then smooth only in the claim rate. */
export function isAtKink({ claims, capital, premium, horizon }: Model): boolean {
  const isNear = (x: number, whole: number): boolean => Math.abs(x / whole - 1) < 1e-9
  const last = capital + premium * horizon
  return claims.breaks.some(
    (size) =>
      (isNear(capital, size) || isNear(last, size * Math.round(last / size))) && claims.mass(size) > 0,
  )
}

function causeOf(model: Model, { parameter, tangent }: Derivative): string | undefined {
  const { capital, claims, dynamics } = model
  const law = tangent.claims
  const isAtCapital = (x: number): boolean => capital > 0 && Math.abs(x - capital) <= 1e-12 * capital
  const isInside = parameter.value > parameter.low && parameter.value < parameter.high
  if (law && isLayered(model) && isInside && parameter.kinks === 'atoms') {
    const [left, right] = [claims.mean - law.below.mean, law.above.mean - claims.mean]
    if (Math.abs(right - left) > SLIGHT * Math.abs(left + right) + ROUNDING * claims.mean)
      return 'some claims lie exactly at an end of the layer'
  }
  if (hasNoise(model)) return undefined
  const isOnAtom =
    parameter.part === 'capital'
      ? capital > 0 && claims.mass(capital) > 0
      : law?.shifts.some(({ at }) => isAtCapital(at))
  if (isOnAtom && !dynamics.settlement) return 'some claims are exactly as large as the capital'
  const segments = dynamics.rule?.segments ?? []
  const isOnStep =
    parameter.part === 'capital'
      ? segments.some(({ from }) => isAtCapital(from)) && segments.every(({ slope }) => slope === 0)
      : parameter.kinks === 'step' && isAtCapital(parameter.value)
  return isOnStep ? 'the premium steps at the capital' : undefined
}

const atKinks = (model: Model, derivatives: readonly Derivative[]): string[] =>
  derivatives.flatMap((derivative) => {
    const cause = causeOf(model, derivative)
    return cause === undefined
      ? []
      : [
          `ψ has a kink in ${derivative.parameter.path}, since ${cause}. Its slope differs to either side: move the parameter a little to see each`,
        ]
  })

const atomsOf = (law: Law): number[] => [...new Set(law.breaks)].map((x) => (x > 0 ? law.mass(x) : 0))

const shareOfCommon = (law: Law): number =>
  atomsOf(law).reduce((sum, mass) => sum + (mass >= COMMON ? mass : 0), 0)

function whyRough({ claims, dynamics }: Model): string | undefined {
  if (
    dynamics.interarrivalTimes &&
    shareOfCommon(dynamics.interarrivalTimes) > 0 &&
    atomsOf(claims).some((mass) => mass > 0)
  )
    return 'both claims and waits can have a fixed size, so ψ has many small jumps'
  return shareOfCommon(claims) >= 0.5 ? 'the claims take few values, so ψ has many small kinks' : undefined
}

/** Every sum of such claims makes a kink, and a difference steps clear only of the single ones. */
function amongKinks(model: Model, derivatives: readonly Derivative[], plan: Plan): string[] {
  if (plan.kind !== 'simulated' || hasNoise(model) || model.dynamics.settlement) return []
  const isTimed = hasHorizon(model) || model.dynamics.interarrivalTimes !== undefined
  const isRough = ({ kinks, part, tangent }: Parameter): boolean =>
    kinks !== undefined ||
    ['capital', 'horizon'].includes(part) ||
    (isTimed && (['premium', 'arrivals'].includes(part) || tangent?.premium !== undefined))
  const paths = derivatives
    .filter(({ parameter }, i) => plan.estimator.allowances?.[i + 1] && isRough(parameter))
    .map(({ parameter }) => parameter.path)
  const why = paths.length > 0 ? whyRough(model) : undefined
  return why
    ? [`${why} in ${paths.join(', ')}. What is given is its mean slope over a step of up to 3 %`]
    : []
}

export const kinkWarnings = (model: Model, derivatives: readonly Derivative[], plan: Plan): string[] => [
  ...atKinks(model, derivatives),
  ...amongKinks(model, derivatives, plan),
]

/** The share of the expected claims to which a treaty's recoveries are solved. */
const SOLVED_TO = 1e-9

/** A year's losses to a layer have atoms at the multiples of its limit. A term that meets one puts a kink in the recoveries, and so in all else. */
export function yearlyKinks(model: Model, derivatives: readonly Derivative[], symbol: string): string[] {
  const covers = linesOf(model).some(({ yearly }) => yearly)
    ? derivatives.filter(({ parameter }) => parameter.role === 'cover')
    : []
  return covers.flatMap(({ parameter }) => {
    const { below, above } = neighbours(model, parameter)
    const [lower, middle, upper] = [below, model, above].map((at) => expectedOf(at)?.claims ?? NaN)
    const [left, right] = [middle - lower, upper - middle]
    return parameter.value < parameter.high &&
      Math.abs(right - left) > SLIGHT * Math.abs(left + right) + SOLVED_TO * middle
      ? [
          `${symbol} has a kink in ${parameter.path}, since some total losses make up an aggregate term exactly. What is given is the mean of its two slopes`,
        ]
      : []
  })
}

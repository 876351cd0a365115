/** Places where ψ has a kink in a parameter, and so has two slopes and no derivative. */
import type { Law } from '../../models/laws/law.js'
import { hasHorizon, hasNoise, type Model } from '../../models/model.js'
import type { Plan } from '../core/method.js'
import type { Derivative } from '../core/question.js'

/** Slopes of the mean claim that differ by less than this share are taken for one. */
const SLIGHT = 0.01
const ROUNDING = 1e-11
const MOVES_ATOMS = /\.(value|retention|limit|retainedShare)$/
/** Claims take few values if atoms of at least this chance hold half of them. */
const COMMON = 0.02

function causeOf(model: Model, { parameter, tangent }: Derivative): string | undefined {
  const { capital, claims, dynamics } = model
  const law = tangent.claims
  const isAtCapital = (x: number): boolean => capital > 0 && Math.abs(x - capital) <= 1e-12 * capital
  const isInside = parameter.value > parameter.low && parameter.value < parameter.high
  const isLayered = model.spec.reinsurance?.retention !== undefined
  if (law && isLayered && isInside && MOVES_ATOMS.test(parameter.path)) {
    const [left, right] = [claims.mean - law.below.mean, law.above.mean - claims.mean]
    if (Math.abs(right - left) > SLIGHT * Math.abs(left + right) + ROUNDING * claims.mean)
      return 'some claims lie exactly at an end of the layer'
  }
  if (hasNoise(model)) return undefined
  const isOnAtom =
    parameter.path === 'capital'
      ? capital > 0 && claims.mass(capital) > 0
      : law?.shifts.some(({ at }) => isAtCapital(at))
  if (isOnAtom && !dynamics.settlement) return 'some claims are exactly as large as the capital'
  const segments = dynamics.rule?.segments ?? []
  const isOnStep =
    parameter.path === 'capital'
      ? segments.some(({ from }) => isAtCapital(from)) && segments.every(({ slope }) => slope === 0)
      : parameter.path.endsWith('.from') && isAtCapital(parameter.value)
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
  const isRough = (path: string): boolean =>
    MOVES_ATOMS.test(path) ||
    /^(capital|horizon)$|\.from$/.test(path) ||
    ((hasHorizon(model) || model.dynamics.interarrivalTimes !== undefined) &&
      /^(premium|reinsurance|arrivals)/.test(path))
  const paths = derivatives
    .filter(({ parameter }, i) => plan.estimator.allowances?.[i + 1] && isRough(parameter.path))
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

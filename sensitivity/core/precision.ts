/** When a simulation has run long enough, and what interval goes with its result. */
import { normalTailInverse } from '../../models/numerics/special.js'
import type { Estimator } from './estimator.js'
import { type Bounded, halfWidth } from './method.js'
import type { Derivative, Question } from './question.js'
import type { SampleEstimate } from './sample-estimate.js'

export type Interval = readonly [low: number, high: number]

/** A derivative whose elasticity is smaller than this counts as near zero. */
export const NEAR_ZERO = 0.1
/** Fewer paths say too little about their own variance. */
export const FEWEST_PATHS = 1024
/** A path that averages several draws counts for at most this many of them. */
const MOST_WORTH = 4
/** A higher derivative is skewed, and the runs that could stop sooner are those that have missed its large samples. */
export const FEWEST_AT_HIGH_ORDER = 2 ** 15
/** While one path moves an estimate by more standard errors than this, the run goes on. */
const SETTLED = 0.25
/** It gives up on that at this many times the paths that the accuracy needs. */
const MOST_OVERRUN = 16
/** If one path still moves it by more than this, the result carries a warning. */
export const UNRELIABLE = 0.5

type Scaled = Pick<Derivative, 'scale' | 'order'>

/** The size of a derivative whose elasticity is 1. */
export const unitOf = ({ scale, order }: Scaled, psi: number): number => Math.abs(psi) / scale ** order

/** For each output, the standard error that would meet `relError`. A derivative near zero needs only its elasticity within it. */
export function tolerances(
  { values }: Pick<SampleEstimate, 'values'>,
  derivatives: readonly Scaled[],
  relError: number,
): number[] {
  return values.map((value, i) => {
    const derivative = derivatives[i - 1] as Scaled | undefined
    const unit = derivative ? unitOf(derivative, values[0]) : 0
    return relError * (Math.abs(value) < NEAR_ZERO * unit ? unit : Math.abs(value))
  })
}

/** For each computed output, whether its bounds are as close as the question asks. */
export function areAccurate(
  bounds: readonly Bounded[],
  {
    derivatives,
    relError,
    against,
  }: Omit<Question, 'derivatives'> & { readonly derivatives: readonly Scaled[] },
): boolean[] {
  const tolerance = tolerances({ values: bounds.map(({ value }) => value) }, derivatives, relError)
  const isDecided = ({ low, high }: Bounded): boolean =>
    against !== undefined && (high < against || low > against)
  return bounds.map((bounded, i) => halfWidth(bounded) <= tolerance[i] || (i === 0 && isDecided(bounded)))
}

/** The paths that the tolerances need, over those drawn: at most 1 once they are met. */
export const shortfall = ({ standardErrors }: SampleEstimate, tolerance: readonly number[]): number =>
  Math.max(...standardErrors.map((error, i) => (error === 0 ? 0 : (error / tolerance[i]) ** 2)))

/** How many paths the run should have in all, as far as this reading can tell. */
export function pathsWanted(reading: SampleEstimate, tolerance: readonly number[]): number {
  const accurate = Math.max(
    FEWEST_PATHS / Math.min(MOST_WORTH, reading.averages ?? 1),
    reading.paths * shortfall(reading, tolerance),
  )
  const settled = reading.paths * (Math.max(...reading.dominance) / SETTLED) ** 2
  return Math.max(accurate, Math.min(settled, MOST_OVERRUN * accurate), reading.ample ?? 0)
}

export const quantileFor = (confidence: number): number => normalTailInverse((1 - confidence) / 2)

export function normalInterval(value: number, standardError: number, confidence: number): Interval {
  const reach = quantileFor(confidence) * standardError
  return [value - reach, value + reach]
}

/** Wilson's score interval, which stays honest at few hits. */
function wilson(share: number, paths: number, confidence: number): Interval {
  const spread = quantileFor(confidence) ** 2 / paths
  const reach = Math.sqrt(spread * share * (1 - share) + (spread * spread) / 4)
  return [(share + spread / 2 - reach) / (1 + spread), (share + spread / 2 + reach) / (1 + spread)]
}

export const clamp = (x: number): number => Math.min(1, Math.max(0, x))

/** ψ and its interval, within [0, 1]. With no hit, the interval reaches to about 3/paths of the largest possible sample. */
export function probability(
  estimator: Estimator,
  reading: SampleEstimate,
  confidence: number,
): { value: number; interval: Interval } {
  const [value, error] = [clamp(reading.values[0]), reading.standardErrors[0]]
  if (value === 0) return { value, interval: [0, clamp(-Math.log1p(-confidence) * error)] }
  const [low, high] = estimator.isBinomial
    ? wilson(value, reading.paths, confidence)
    : normalInterval(reading.values[0], error, confidence)
  return { value, interval: [Math.min(value, clamp(low)), Math.max(value, clamp(high))] }
}

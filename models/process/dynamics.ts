/** What a model adds to the classical one, and the flow that these parts compose to. */
import type { Law } from '../laws/law.js'
import type { Levy } from '../levy/measure.js'
import type { Model } from '../model.js'
import type { Random } from '../random/stream.js'
import { BrownianFlow, ExactFlow, type Flow } from './flow.js'
import { InterestFlow } from './interest-flow.js'
import { IMMEDIATE, type Payout } from './payout.js'
import { piecewise, type PremiumRule } from './premium.js'
import { NoisyFlow, SteppedFlow } from './stepped-flow.js'
import { typicalClaim } from '../laws/quantiles.js'

export interface Dynamics {
  /** The law of the times between claims, where it is not Poisson's. */
  readonly interarrivalTimes: Law | undefined
  readonly rule: PremiumRule | undefined
  /** An empty payout, where claims are not paid at once. */
  readonly settlement: Payout | undefined
  readonly volatility: number
  /** Infinite where the spec has none. */
  readonly maxClaims: number
  /** Further losses. A flow knows nothing of them, nor of the dividend barrier, which is infinite where there is none. */
  readonly levy: Levy | undefined
  readonly barrier: number
}

/** Noise on top of a delay, or of a rule other than interest, is simulated in steps, which leaves a small bias. */
export const isDiscretised = ({ dynamics }: Model): boolean =>
  dynamics.volatility > 0 &&
  (dynamics.settlement !== undefined || (dynamics.rule !== undefined && dynamics.rule.segments?.length !== 1))

export const ruleOf = ({ dynamics, premium }: Model): PremiumRule =>
  dynamics.rule ?? piecewise([{ from: 0, rate: premium, slope: 0 }])

/** The rate of interest, where the premium is otherwise constant. */
export const interestOf = ({ dynamics: { rule } }: Model): number | undefined =>
  rule ? (rule.segments?.length === 1 ? rule.segments[0].slope : undefined) : 0

/** Starts the flow of a path. `girsanovDrift` is the drift with which its Brownian motion is drawn. */
export function flowOf(model: Model, girsanovDrift = 0): (random: () => Random) => Flow {
  const { capital, premium, dynamics } = model
  const { volatility, settlement: empty = IMMEDIATE } = dynamics
  const rule = ruleOf(model)
  const { segments } = rule
  if (isDiscretised(model))
    return (random) =>
      new NoisyFlow(capital, rule, empty.copy(), { volatility, girsanovDrift, random: random() })
  if (volatility > 0 && dynamics.rule && segments)
    return (random) =>
      new InterestFlow(capital, segments[0], empty, { volatility, girsanovDrift, random: random() })
  if (volatility > 0)
    return (random) =>
      new BrownianFlow(capital, premium, empty, { volatility, girsanovDrift, random: random() })
  if (segments && !Number.isNaN(empty.rate)) return () => new ExactFlow(capital, segments, empty.copy())
  const scale = typicalClaim(model.claims)
  return () => new SteppedFlow(capital, rule, empty.copy(), scale)
}

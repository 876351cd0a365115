/** The tilts of the classical model, whose loss has the exponent k(θ) = λ(E e^{θZ} − 1) − cθ. */
import * as E from 'fp-ts/lib/Either.js'
import { CLASSICAL, whyLacking } from './capabilities.js'
import { isHeavy } from './laws/law.js'
import { hasHorizon, lossRatio, type Model } from './model.js'
import { HEAVY, localMeasure, type Measure, ruinMeasure } from './process/measure.js'

function whyNoTilt(model: Model, needsProfit: boolean): string | false {
  return (
    whyLacking(model, CLASSICAL) ??
    ((isHeavy(model.claims) && HEAVY) ||
      (model.claimRate === 0 && 'there are no claims') ||
      (needsProfit && lossRatio(model) >= 1 && 'there is no net profit, so no adjustment coefficient'))
  )
}

const solved = new WeakMap<Model, E.Either<string, Measure>>()

/** The tilt by the adjustment coefficient w, the positive root of k; or why there is none. */
export function lundbergTilt(model: Model): E.Either<string, Measure> {
  const why = whyNoTilt(model, true)
  const tilt = why ? E.left(why) : (solved.get(model) ?? localMeasure(model, model.premium))
  solved.set(model, tilt)
  return E.map((measure: Measure) => ({ ...measure, exponent: 0 }))(tilt)
}

/** The tilt that makes ruin typical within the horizon. */
export function ruinTilt(model: Model): E.Either<string, Measure> {
  return hasHorizon(model) && !whyNoTilt(model, false)
    ? ruinMeasure(model, model.premium)
    : lundbergTilt(model)
}

/** log of the bound ψ ≤ e^{−θu + t k(θ)}, which is Lundberg's at θ = w. */
export const logRuinBound = ({ capital, horizon }: Model, { theta, exponent }: Measure): number =>
  -theta * capital + (exponent > 0 ? exponent * horizon : 0)

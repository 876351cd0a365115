/**
 * The tilt for a premium b(x): at reserve x, by the local adjustment coefficient γ(b(x)), after Ganesh, Macci and
 * Torrisi. It is 0 where the premium is too low for one. With a horizon, the local exponent is raised alike
 * everywhere. Where the premium falls, against the paper's conditions, the tilt is the slope of a rough −log ψ.
 * The tilt takes a few levels, so that each needs only one set of samplers.
 */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { isHeavy } from '../../../models/laws/law.js'
import { expectedClaims, hasHorizon, type Model } from '../../../models/model.js'
import { ruleOf } from '../../../models/process/dynamics.js'
import {
  driftAt,
  exponentAt,
  localMeasure,
  type Measure,
  measureAt,
  ruinMeasure,
} from '../../../models/process/measure.js'
import { leastPremium } from '../../../models/process/premium.js'
import { roughLogRuin } from './rough-ruin.js'
import type { TiltRule } from './state-dependent.js'

const LEVELS = 24
const CELLS = 2048
/** The cells reach up to where ruin is rarer than at the capital by e to this power. */
const HEADROOM = 20

/** Where the premium is too high for an adjustment coefficient, that of a lower one serves. */
function soundMeasure(
  model: Model,
  premium: number,
  exponent: number,
  tries = 30,
): E.Either<string, Measure> {
  const local = localMeasure(model, premium, exponent)
  if (E.isRight(local) || tries === 0 || isHeavy(model.claims)) return local
  return soundMeasure(model, 0.7 * premium + 0.3 * expectedClaims(model), exponent, tries - 1)
}

/** The highest reserve that needs a tilt of its own, and whether ruin from above it is too rare to count. */
export function topReserve(model: Model, exponent: number): readonly [number, boolean] {
  const rule = ruleOf(model)
  let [top, gained] = [model.capital, 0]
  for (
    let step = model.claims.mean + model.capital / 16, tries = 0;
    gained < HEADROOM && tries < 30;
    step *= 1.3, tries++
  ) {
    const local = soundMeasure(model, leastPremium(rule, top), exponent)
    if (E.isLeft(local)) break
    ;[top, gained] = [top + step, gained + step * local.right.theta]
  }
  return [Math.max(top, model.claims.mean), gained >= HEADROOM]
}

/** A measure for each cell, from a few distinct ones. */
type Tilts = readonly Measure[]

function byLocalCoefficients(
  model: Model,
  premiums: readonly number[],
  exponent: number,
): E.Either<string, Tilts> {
  const distinct = [...new Set(premiums)].sort((a, b) => a - b)
  const isFew = distinct.length <= LEVELS
  return pipe(
    isFew ? distinct : [distinct[0], distinct[distinct.length - 1]],
    E.traverseArray((premium) => soundMeasure(model, premium, exponent)),
    E.map((measures) => {
      if (isFew) return premiums.map((premium) => measures[distinct.indexOf(premium)])
      const [low, high] = measures.map(({ theta }) => theta)
      const levels = Array.from({ length: LEVELS }, (_, k) =>
        measureAt(model, low + ((high - low) * k) / (LEVELS - 1)),
      )
      const suited = levels.map(({ theta, eta, outflow }) => (theta > 0 ? (eta - exponent) / theta : outflow))
      const borders = suited.slice(1).map((premium, k) => (premium + suited[k]) / 2)
      return premiums.map((premium) => levels[borders.findLastIndex((border) => premium > border) + 1])
    }),
  )
}

/** Each cell's slope of −log ψ, in steps of its own adjustment coefficient, which it does not exceed. */
function bySlopes(model: Model, local: Tilts, logRuin: readonly number[], width: number): Tilts {
  const known = new Map<number, Measure>()
  return local.map((measure, k) => {
    const share = Math.round((8 * (logRuin[k] - logRuin[k + 1])) / (width * measure.theta)) / 8
    if (!(share < 1)) return measure
    const theta = share * measure.theta
    if (!known.has(theta)) known.set(theta, measureAt(model, theta))
    return known.get(theta) as Measure
  })
}

/** With little drift, a path spreads out more than it moves. */
function claimsToZero(model: Model, tilts: Tilts, premiums: readonly number[], width: number): number {
  const spreading = model.claims.mean / (model.capital + model.claims.mean)
  return tilts.reduce(
    (sum, measure, k) =>
      sum +
      (width * measure.rate) / Math.max(driftAt(model, measure, premiums[k]), measure.outflow * spreading),
    4,
  )
}

function tiltRule(model: Model, exponent: number): E.Either<string, TiltRule> {
  const { capital, horizon } = model
  const rule = ruleOf(model)
  const [top, isSafeAbove] = topReserve(model, exponent)
  const width = top / CELLS
  const cellOf = (x: number): number => Math.min(CELLS - 1, Math.floor(x / width))
  const premiums = Array.from({ length: CELLS }, (_, k) => rule.at((k + 0.5) * width))
  const falls = premiums.some((premium, k) => premium < premiums[k - 1])
  return E.map((local: Tilts): TiltRule => {
    const rough = falls && exponent === 0 ? roughLogRuin(model, premiums, width) : undefined
    const tilts = rough ? bySlopes(model, local, rough, width) : local
    const logRuin =
      rough ?? local.reduce((logs, { theta }, k) => (logs.push(logs[k] - theta * width), logs), [0])
    const logRuinAt = (x: number): number =>
      logRuin[cellOf(x)] - tilts[cellOf(x)].theta * (x - cellOf(x) * width)
    const levels = [...new Set(tilts)]
    const cells = tilts.map((measure) => levels.indexOf(measure))
    const atCapital = logRuinAt(capital)
    return {
      levels,
      levelAt: (reserve) => cells[cellOf(reserve)],
      potential: (reserve, unpaid, time) =>
        atCapital - logRuinAt(reserve) - tilts[cellOf(reserve)].theta * unpaid + exponent * time,
      safeAbove: isSafeAbove ? top : Infinity,
      claimsPerPath: Math.min(
        claimsToZero(model, tilts.slice(0, cellOf(capital) + 1), premiums, width),
        tilts[cellOf(capital)].rate * horizon,
      ),
      ceiling: Math.exp(2 + atCapital - logRuin[0] + (exponent && exponent * horizon)),
    }
  })(byLocalCoefficients(model, premiums, exponent))
}

export function byReserve(model: Model): E.Either<string, TiltRule> {
  if (!hasHorizon(model)) return tiltRule(model, 0)
  const typical = ruleOf(model).at(model.capital / 2)
  const timely = { ...model, dynamics: { ...model.dynamics, maxClaims: Infinity } }
  // The exponent at an adjustment coefficient is 0 but for rounding.
  const exponentOf = (measure: Measure): number => {
    const exponent = exponentAt(model, measure, typical)
    return exponent * model.horizon > 1e-3 ? exponent : 0
  }
  return E.flatMap(ruinMeasure(timely, typical), (measure) => tiltRule(model, exponentOf(measure)))
}

/**
 * The tilt for a premium b(x): at reserve x, by the local adjustment coefficient γ(b(x)), after Ganesh, Macci and
 * Torrisi. It is 0 where the premium is too low for one. With a horizon, the local exponent is raised
 * alike everywhere. The tilt takes a few levels, so that each needs only one set of samplers.
 */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { hasHorizon } from '../../models/model.js'
import { type DynamicModel, ruleOf } from '../../models/process/dynamics.js'
import {
  driftAt,
  exponentAt,
  localMeasure,
  type Measure,
  measureAt,
  ruinMeasure,
} from '../../models/process/measure.js'
import type { Steering } from './steered.js'

const LEVELS = 24
const CELLS = 512
/** The levels reach up to where ruin is rarer than at the capital by e to this power. */
const HEADROOM = 20

/** The highest reserve that needs a level of its own. */
function topReserve(model: DynamicModel, exponent: number): number {
  const rule = ruleOf(model)
  let [top, gained, before] = [model.capital, 0, 0]
  for (
    let step = model.claims.mean + model.capital / 16, tries = 0;
    gained < HEADROOM && tries < 30;
    step *= 1.5, tries++
  ) {
    const local = localMeasure(model, rule.at(top + step), exponent)
    if (E.isLeft(local)) break
    gained += step * Math.min(before, local.right.theta)
    ;[top, before] = [top + step, local.right.theta]
  }
  return top
}

/** Measures in ascending order, each with the premium that it is right for. */
function levelsFor(
  model: DynamicModel,
  premiums: readonly number[],
  exponent: number,
): E.Either<string, (readonly [number, Measure])[]> {
  const distinct = [...new Set(premiums)].sort((a, b) => a - b)
  const isFew = distinct.length <= LEVELS
  return pipe(
    isFew ? distinct : [distinct[0], distinct[distinct.length - 1]],
    E.traverseArray((premium) => localMeasure(model, premium, exponent)),
    E.map((measures) => {
      if (isFew) return measures.map((measure, i) => [distinct[i], measure] as const)
      return Array.from({ length: LEVELS }, (_, k) => {
        const measure = measureAt(
          model,
          measures[0].theta + ((measures[1].theta - measures[0].theta) * k) / (LEVELS - 1),
        )
        return [
          measure.theta > 0 ? (measure.eta - exponent) / measure.theta : measure.outflow,
          measure,
        ] as const
      })
    }),
  )
}

function steering(model: DynamicModel, exponent: number): E.Either<string, Steering> {
  const { capital, claims, horizon } = model
  const rule = ruleOf(model)
  const width = Math.max(topReserve(model, exponent), claims.mean) / CELLS
  const premiums = Array.from({ length: CELLS }, (_, k) => rule.at((k + 0.5) * width))
  return E.map((table: readonly (readonly [number, Measure])[]): Steering => {
    const levels = table.map(([, measure]) => measure)
    const borders = table.slice(1).map(([premium], k) => (premium + table[k][0]) / 2)
    const levelFor = (premium: number): number => {
      let level = 0
      while (level < borders.length && premium > borders[level]) level++
      return level
    }
    const local = premiums.map((premium) => levels[levelFor(premium)])
    const integrals = local.reduce(
      (sums, { theta }) => (sums.push(sums[sums.length - 1] + theta * width), sums),
      [0],
    )
    const cellOf = (x: number): number => Math.min(CELLS - 1, Math.floor(x / width))
    const integral = (x: number): number =>
      integrals[cellOf(x)] + local[cellOf(x)].theta * (x - cellOf(x) * width)
    const atCapital = integral(capital)
    // With little drift, a path spreads out more than it moves.
    const claimsIn = ({ rate, outflow }: Measure, k: number): number =>
      (width * rate) /
      Math.max(driftAt(model, local[k], premiums[k]), (outflow * claims.mean) / (capital + claims.mean))
    const toRuin = local
      .slice(0, cellOf(capital) + 1)
      .reduce((sum, measure, k) => sum + claimsIn(measure, k), 4)
    return {
      levels,
      levelAt: (reserve) => levelFor(rule.at(reserve)),
      potential: (reserve, unpaid, time) =>
        integral(reserve) - atCapital - local[cellOf(reserve)].theta * unpaid + exponent * time,
      safeAbove:
        integrals[CELLS] - atCapital > HEADROOM - 2 && rule.eventual > premiums[CELLS - 1]
          ? CELLS * width
          : Infinity,
      claimsPerPath: Math.min(toRuin, local[cellOf(capital)].rate * horizon),
      ceiling: Math.exp(2 - atCapital + (exponent && exponent * horizon)),
    }
  })(levelsFor(model, premiums, exponent))
}

export function byReserve(model: DynamicModel): E.Either<string, Steering> {
  const typical = ruleOf(model).at(model.capital / 2)
  const timely = { ...model, dynamics: { ...model.dynamics, maxClaims: Infinity } }
  if (!hasHorizon(model)) return steering(model, 0)
  return E.flatMap(ruinMeasure(timely, typical), (measure) =>
    steering(model, Math.max(0, exponentAt(model, measure, typical))),
  )
}

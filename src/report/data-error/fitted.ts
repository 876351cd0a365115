/**
 * The error of estimated parameters θ, with covariance Σ. With g the gradient of ψ, the standard deviation of ψ is
 * s = √(gᵀΣg), and the likeliest error that moves ψ by d of them is d Σg/s.
 */
import * as E from 'fp-ts/lib/Either.js'
import { Matrix } from 'ml-matrix'
import { decode } from '../../../models/codecs/combinators.js'
import { LawSpec } from '../../../models/codecs/law-spec.js'
import { orThrow } from '../../../models/failure.js'
import { buildLaw } from '../../../models/laws/build.js'
import { tailQuantile } from '../../../models/laws/quantiles.js'
import type { Model } from '../../../models/model.js'
import { findParameter, type Parameter, withParameter } from '../../../models/parameters.js'
import { parentOf, valueAt } from '../../../models/paths.js'
import { coordinateFor } from '../../../optimizers/coordinate.js'
import { jacobian, maximise, type Point } from '../../../sensitivity/fitting/maximise.js'
import { isTrendAsFitted, type RecordedLine } from '../../../sensitivity/fitting/record.js'
import { dot, type Square } from '../../../optimizers/constrained/program.js'
import type { Source } from './data-error.js'
import { type Counts, countsOf, studentDeviate } from './few-years.js'

/** For a law of one, two or three parameters, the tail probabilities whose quantiles pin it down. */
const LANDMARKS: Partial<Record<number, Point>> = { 1: [0.1], 2: [0.5, 0.02], 3: [0.5, 0.1, 0.01] }

/**
 * The values of some parameters after a small change is carried on to full size. A law's estimates lie along a
 * curved ridge, which a straight step would leave, so its step is straight in the logarithms of its quantiles.
 */
function stepped(model: Model, group: readonly Parameter[], change: Point): Point {
  const lines = group.map(coordinateFor)
  const start = group.map(({ value }, i) => lines[i].toLine(value))
  const move = change.map((by, i) => by / lines[i].stretch(start[i]))
  const values = (point: Point): Point => point.map((y, i) => lines[i].fromLine(y))
  const parent = parentOf(group[0].path)
  const law = valueAt(model.spec, parent)
  const landmarks = LANDMARKS[group.length]
  if (!landmarks || !LawSpec.is(law)) return values(start.map((y, i) => y + move[i]))

  const quantiles = (point: Point): Point => {
    const entries = values(point).map((value, i) => [group[i].path.slice(parent.length + 1), value])
    const spec = decode(LawSpec)({ ...law, ...Object.fromEntries(entries) })
    const built = E.flatMap(spec, (valid) => E.tryCatch(() => buildLaw(valid, parent), String))
    return landmarks.map((p) => (E.isRight(built) ? Math.log(tailQuantile(built.right, Math.log(p))) : NaN))
  }
  const goal = jacobian(quantiles, start)
    .mmul(Matrix.columnVector([...move]))
    .add(Matrix.columnVector([...quantiles(start)]))
  const nearness = (point: Point): number =>
    -quantiles(point).reduce((sum, q, i) => sum + (q - goal.get(i, 0)) ** 2, 0)
  return values(maximise(nearness, start).point)
}

/** `counts` are those from which the size of the covariance was itself estimated. */
function estimated(name: Source['name'], paths: readonly string[], fitted: Square, counts?: Counts): Source {
  const covariance = counts ? fitted.map((row) => row.map((x) => (x * counts.size) / counts.freedom)) : fitted
  return {
    name,
    effectOn: async (model, slopes) => {
      const errors = covariance.map((row, i) => Math.sqrt(row[i]))
      const gradient = await slopes(model, paths, errors)
      const pull = covariance.map((row) => dot(row, gradient))
      const spread = Math.sqrt(Math.max(0, dot(pull, gradient)))
      const all = paths.map((path) => orThrow(findParameter(model, path)))
      const groups = [...new Set(paths.map(parentOf))].map((parent) =>
        all.filter((one) => parentOf(one.path) === parent),
      )
      const shift = (deviate: number, from: Model): Model =>
        groups.reduce((before, group) => {
          const reach = counts ? studentDeviate(deviate, counts) : deviate
          const change = group.map((one) => (reach * pull[all.indexOf(one)]) / spread)
          return stepped(model, group, change).reduce(
            (edited, value, i) => orThrow(withParameter(group[i].path, value)(edited)),
            before,
          )
        }, from)
      return { spread, shift }
    },
  }
}

/** A trend and the rate that it ends at err together, so they are one source. */
export function rateSource({ prefix, spec, record }: RecordedLine): Source {
  const { claimRateError, trend, mixing } = record
  const counts = mixing && countsOf(record)
  if (!trend || !isTrendAsFitted(spec, record))
    return estimated('claimRate', [`${prefix}claimRate`], [[claimRateError ** 2]], counts)
  const between = trend.correlation * claimRateError * trend.standardError
  return estimated(
    'trend',
    [`${prefix}claimRate`, `${prefix}trend.claimRate`],
    [
      [claimRateError ** 2, between],
      [between, trend.standardError ** 2],
    ],
    counts,
  )
}

export function lawSources({ prefix, record: { estimates, covariance } }: RecordedLine): Source[] {
  const paths = estimates?.map(({ parameter }) => prefix + parameter)
  return paths && covariance ? [estimated('fittedLaw', paths, covariance)] : []
}

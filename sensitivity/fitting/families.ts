/**
 * The laws that are fitted, in coordinates that range over the whole line and have no unit of money.
 * They are chosen so that a ridge of the likelihood runs along an axis.
 */
import type { LawSpec } from '../../models/codecs/law-spec.js'
import type { Point } from './maximise.js'

export interface Family {
  /** The keys of the spec that are estimated. */
  readonly keys: readonly string[]
  /** `unit` is a typical claim. */
  readonly spec: (point: Point, unit: number) => LawSpec
  /** `spread` is the standard deviation of the logarithms of the claims. */
  readonly starts: (spread: number) => readonly Point[]
  /** With a threshold, a limit of the family that is a law in its own right. */
  readonly limit?: Family
}

const { exp, log } = Math

const grid = (...axes: readonly Point[]): Point[] =>
  axes.reduce<Point[]>((points, axis) => points.flatMap((point) => axis.map((x) => [...point, x])), [[]])

/** Above a threshold, a Pareto law with a scale of next to nothing is the one-parameter Pareto law. */
const pureTail: Family = {
  keys: ['shape'],
  spec: ([shape], unit) => ({ law: 'pareto', shape: exp(shape), scale: 1e-9 * unit }),
  starts: (spread) => [[-log(spread)]],
}

export const FAMILIES = {
  exponential: {
    keys: ['mean'],
    spec: ([mean], unit) => ({ law: 'exponential', mean: unit * exp(mean) }),
    starts: () => [[0]],
  },
  gamma: {
    keys: ['shape', 'scale'],
    spec: ([shape, size], unit) => ({
      law: 'gamma',
      shape: exp(shape),
      scale: (unit * exp(size)) / (1 + exp(shape)),
    }),
    starts: (spread) => grid([0, -2 * log(spread)], [0]),
  },
  weibull: {
    keys: ['shape', 'scale'],
    spec: ([shape, hazard], unit) => ({
      law: 'weibull',
      shape: exp(shape),
      scale: unit * exp((shape - hazard) / exp(shape)),
    }),
    starts: (spread) => grid([-1, -log(spread)], [-log(spread)]),
  },
  lognormal: {
    keys: ['meanlog', 'sdlog'],
    spec: ([slope, sdlog], unit) => ({
      law: 'lognormal',
      meanlog: log(unit) + slope * exp(sdlog) * (1 + exp(sdlog)),
      sdlog: exp(sdlog),
    }),
    starts: (spread) => grid([0], [log(spread), log(spread) + 1]),
  },
  pareto: {
    keys: ['shape', 'scale'],
    spec: ([shape, size], unit) => ({ law: 'pareto', shape: exp(shape), scale: unit * exp(size + shape) }),
    starts: () => grid([0, 2], [-2, 0]),
    limit: pureTail,
  },
  burr: {
    keys: ['shape1', 'shape2', 'scale'],
    spec: ([index, shape2, size], unit) => ({
      law: 'burr',
      shape1: exp(index - shape2),
      shape2: exp(shape2),
      scale: unit * exp(size + (index - shape2) / exp(shape2)),
    }),
    starts: (spread) => grid([0.5 - log(spread)], [-0.5 - log(spread), 1 - log(spread)], [-spread, 0]),
  },
  inverseGaussian: {
    keys: ['mean', 'shape'],
    spec: ([mean, shape], unit) => ({
      law: 'inverseGaussian',
      mean: unit * exp(mean),
      shape: unit * exp(shape),
    }),
    starts: (spread) => grid([0], [-1, -2 * log(spread)]),
  },
} satisfies Record<string, Family>

/** The scale on which a search holds a quantity against its target: nearly linear over many orders of magnitude. */
import type { Estimand } from './problem.js'

export interface Scale {
  /** How far a value is from the target, and the standard error of that. */
  gap(value: number, standardError: number): { readonly value: number; readonly error: number }
  /** The change in the quantity that is one unit of the gap at the target. */
  unit(standardError: number): number
  /** The end of the range that a sample with no hit, or with no miss, has for its mean. */
  endAt(value: number): number | undefined
}

/** The logarithm, or the logit. At an end of the range, the most that can be said is about one path's worth. */
function relative({ isTwoSided }: Estimand, target: number): Scale {
  const restOf = (value: number, error: number): number => (!isTwoSided ? 1 : value < 1 ? 1 - value : error)
  return {
    gap: (value, error) => {
      const [size, rest] = [value > 0 ? value : error, restOf(value, error)]
      return {
        value: Math.log(size / rest / (target / restOf(target, 0))),
        error: size > 0 ? error / size / rest : 0,
      }
    },
    unit: () => Math.min(target, isTwoSided ? 1 - target : Infinity),
    endAt: (value) => (value <= 0 ? 0 : isTwoSided && value >= 1 ? 1 : undefined),
  }
}

/** The unit of a signed quantity is at least this many of a small run's standard errors, and this share of its usual size. */
const [ABOVE_NOISE, ABOVE_ROUNDING] = [16, 1e-3]

/** The inverse hyperbolic sine, which takes a target of any sign, and 0. */
function signed(target: number, size: number): Scale {
  const unit = (error: number): number =>
    Math.max(Math.abs(target), ABOVE_NOISE * error, ABOVE_ROUNDING * size) || 1
  return {
    gap: (value, error) => ({
      value: Math.asinh((value - target) / unit(error)),
      error: error / Math.hypot(value - target, unit(error)),
    }),
    unit,
    endAt: () => undefined,
  }
}

export const isSigned = ({ range: [low] }: Pick<Estimand, 'range'>): boolean => low < 0

/** `size` is a usual size of a signed quantity, where it is computed. */
export const scaleFor = (quantity: Estimand, target: number, size: number): Scale =>
  isSigned(quantity) ? signed(target, size) : relative(quantity, target)

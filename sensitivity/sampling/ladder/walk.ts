/** The walk of tilted ladder heights, whose density is ρ e^{wx} f_I(x). */
import type { Measure } from '../../../models/process/measure.js'
import type { Model } from '../../../models/model.js'
import { fallingFactorial } from '../../../models/numerics/combinatorics.js'
import type { Derivative } from '../../core/question.js'

/** The mean of a height. */
export const meanHeight = (model: Model, { theta, drift }: Measure): number => drift / (theta * model.premium)

/** The term of e^{−wS_K} in a derivative has the factor `size` × the falling factorial of `sign` × K. */
export interface Weight {
  readonly size: number
  readonly sign: number
  readonly order: number
}

export function weightOf({ claimRate, premium }: Model, { tangent, order }: Derivative): Weight {
  if (tangent.claims)
    return {
      size: (claimRate * tangent.claims.mean - tangent.premium) / premium + tangent.claimRate / claimRate,
      sign: 1,
      order: 1,
    }
  return {
    size: (tangent.claimRate / claimRate + tangent.premium / premium) ** order,
    sign: tangent.premium === 0 ? 1 : -1,
    order,
  }
}

export const weigh = ({ size, sign, order }: Weight, steps: number): number =>
  size * fallingFactorial(sign * steps, order)

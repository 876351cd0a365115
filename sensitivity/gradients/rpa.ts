/**
 * Rare perturbation analysis (Bordenave and Torrisi, Theorem 3). For a functional φ of a Poisson process of rate r,
 *
 *   ∂ⁿ/∂rⁿ E φ = ∫ E[the n-th difference of φ on adding x₁ … xₙ] dx                       (virtual points)
 *              = E Σ [the n-th difference of φ on removing x₁ … xₙ] / rⁿ, over distinct points  (phantom points).
 *
 * The points are drawn one after another, from wherever the earlier ones show that a point can matter.
 * A subset of the points is a bit mask, and these helpers are common to every kind of process.
 */

/** A phantom of the kind `phantom` may be drawn twice, which gives 0; one of `phantom-distinct` cannot. */
export type Perturbation = 'virtual' | 'phantom' | 'phantom-distinct'

export type Change = 'added' | 'removed'

export const changeOf = (kind: Perturbation): Change => (kind === 'virtual' ? 'added' : 'removed')

/** The items that a mask selects, in their order. */
export const subset = <T>(items: readonly T[], mask: number): T[] => items.filter((_, i) => (mask >> i) & 1)

function isOdd(mask: number): boolean {
  let odd = false
  for (let rest = mask; rest > 0; rest &= rest - 1) odd = !odd
  return odd
}

/** The difference of φ in the first `order` points, from its value with each subset of them added, or removed. */
export function difference(order: number, change: Change, valueAt: (mask: number) => number): number {
  let sum = 0
  for (let mask = 0; mask < 1 << order; mask++) sum += isOdd(mask) ? -valueAt(mask) : valueAt(mask)
  return change === 'added' && order % 2 === 1 ? -sum : sum
}

/**
 * The density with which point `next` is drawn once those in the mask `earlier` have been, or 0 if it cannot be.
 * For a virtual point that is 1/|U|, with U the set that it comes from; for a phantom, r/(the points to choose from).
 */
export type Density = (earlier: number, next: number) => number

/**
 * The weight of the k-th difference is k! over the density of drawing its k points in any order. On a fixed stopping
 * set S that is Theorem 3's |S|ᵏ, (N/r)ᵏ or N!/((N − k)! rᵏ). Where S moves, only some orders can occur.
 */
export class Weights {
  /** By order. */
  readonly values: Float64Array
  /** By mask: the density of drawing those points first, in any order. */
  private readonly densities: Float64Array

  constructor(order: number) {
    this.values = new Float64Array(order + 1).fill(1)
    this.densities = new Float64Array(1 << order).fill(1)
  }

  /** Sets the weights up to the number of points that were drawn. Those beyond are 0. */
  update(drawn: number, density: Density): void {
    const { values, densities } = this
    for (let mask = 1; mask < 1 << drawn; mask++) {
      let sum = 0
      for (let last = 0; mask >> last > 0; last++) {
        const earlier = mask ^ (1 << last)
        if (earlier < mask && densities[earlier] > 0) sum += densities[earlier] * density(earlier, last)
      }
      densities[mask] = sum
    }
    for (let k = 1, orders = 1; k < values.length; orders *= ++k)
      values[k] = k <= drawn ? orders / densities[(1 << k) - 1] : 0
  }
}

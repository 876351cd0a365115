/**
 * Rare perturbation analysis (Bordenave and Torrisi, Theorem 3). For a functional φ of a Poisson process of rate r,
 *
 *   ∂ⁿ/∂rⁿ E φ = ∫ E[the n-th difference of φ on adding x₁ … xₙ] dx                       (virtual points)
 *              = E Σ [the n-th difference of φ on removing x₁ … xₙ] / rⁿ, over distinct points  (phantom points).
 *
 * A subset of the points is a bit mask, and these helpers are common to every kind of process.
 */

/** The items that a mask selects, in their order. */
export const subset = <T>(items: readonly T[], mask: number): T[] => items.filter((_, i) => (mask >> i) & 1)

function isOdd(mask: number): boolean {
  let odd = false
  for (let rest = mask; rest > 0; rest &= rest - 1) odd = !odd
  return odd
}

/** The difference of φ in the first `order` points, from its value with each subset of them added, or removed. */
export function difference(
  order: number,
  change: 'added' | 'removed',
  valueAt: (mask: number) => number,
): number {
  let sum = 0
  for (let mask = 0; mask < 1 << order; mask++) sum += isOdd(mask) ? -valueAt(mask) : valueAt(mask)
  return change === 'added' && order % 2 === 1 ? -sum : sum
}

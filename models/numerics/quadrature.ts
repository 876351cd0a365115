type RealFunction = (x: number) => number

const POINTS = 9
const TOLERANCE = 1e-14
const MOST_SPLITS = 2000

/** The Legendre polynomial of degree n and the one below it, at x. */
export function legendre(n: number, x: number): readonly [number, number] {
  let [value, previous] = [x, 1]
  for (let k = 2; k <= n; k++) [value, previous] = [((2 * k - 1) * x * value - (k - 1) * previous) / k, value]
  return [value, previous]
}

/** Gauss-Lobatto's rule on [0, 1]. It looks at a panel's ends, so a cliff beside one cannot hide. */
const RULE = Array.from({ length: POINTS }, (_, i) => {
  const degree = POINTS - 1
  let x = Math.cos((Math.PI * i) / degree)
  for (let pass = 0; pass < 30; pass++) {
    const [value, previous] = legendre(degree, x)
    x -= (x * value - previous) / (POINTS * value)
  }
  const inside = 1 - 1e-13 // a jump at the very end belongs to the next panel
  return { at: (1 + x * inside) / 2, weight: 1 / (degree * POINTS * legendre(degree, x)[0] ** 2) }
})

function panel(f: RealFunction, from: number, to: number): number {
  let sum = 0
  for (const { at, weight } of RULE) sum += weight * f(from + at * (to - from))
  return sum * (to - from)
}

/**
 * ∫ f from the first knot to the last. f is bounded, smooth between knots, and peaks only at them. At x it is known
 * only to the share `rounding` × x, and no panel is split for less.
 */
export function integrate(f: RealFunction, knots: readonly number[], rounding = 0): number {
  const coarse = knots.slice(1).map((to, i) => panel(f, knots[i], to))
  const allowed = TOLERANCE * coarse.reduce((sum, part) => sum + Math.abs(part), 0)
  const refine = (from: number, to: number, whole: number, budget: { splits: number }): number => {
    const middle = (from + to) / 2
    const [left, right] = [panel(f, from, middle), panel(f, middle, to)]
    const error = Math.abs(left + right - whole)
    const isFine = !(error > allowed && error > Math.max(1e-13, rounding * to) * Math.abs(whole))
    if (isFine || budget.splits-- <= 0) return left + right
    return refine(from, middle, left, budget) + refine(middle, to, right, budget)
  }
  return coarse.reduce(
    (sum, whole, i) => sum + refine(knots[i], knots[i + 1], whole, { splits: MOST_SPLITS }),
    0,
  )
}

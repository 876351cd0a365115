import { Matrix } from 'ml-matrix'

/** A power series in ε with matrix coefficients, cut off after its last term. */
export type MatrixSeries = readonly Matrix[]

const TAYLOR_TERMS = 18

const product = (a: MatrixSeries, b: MatrixSeries): Matrix[] =>
  a.map((_, n) =>
    a.slice(1, n + 1).reduce((sum, term, k) => sum.add(term.mmul(b[n - k - 1])), a[0].mmul(b[n])),
  )

/**
 * exp(A₀ + εA₁ + …) as a series in ε, by scaling and squaring.
 *
 * A₀ has no negative entry off its diagonal. Shifting the diagonal then leaves only sums of positive
 * terms, so an entry of 1e-200 keeps its relative accuracy, as it would not with a Padé quotient.
 */
export function exponentialSeries(exponent: MatrixSeries): Matrix[] {
  const size = exponent[0].rows
  const shift = Math.max(0, ...exponent[0].diag().map((x) => -x))
  const shifted = [Matrix.eye(size).mul(shift).add(exponent[0]), ...exponent.slice(1)]
  const norm = shift + Math.max(...shifted[0].clone().abs().sum('row'))
  const squarings = Math.max(0, Math.ceil(Math.log2(norm)) + 1)
  const small = shifted.map((term) => Matrix.mul(term, 2 ** -squarings))

  let result = small.map((_, n) => (n === 0 ? Matrix.eye(size) : Matrix.zeros(size, size)))
  for (let k = TAYLOR_TERMS + exponent.length; k >= 1; k--) {
    result = product(small, result).map((term) => term.div(k))
    result[0].add(Matrix.eye(size))
  }
  result = result.map((term) => term.mul(Math.exp(-shift * 2 ** -squarings)))
  for (let k = 0; k < squarings; k++) result = product(result, result)
  return result
}

/**
 * A kernel that spans an atom of the shortfall's law, or a jump of its density, biases a derivative. Treaties make many.
 * So each is taken under kernels of several widths, and the one of least squared error is given (after Lepski).
 */
import type { SampleEstimate } from '../../core/sample-estimate.js'

/** As shares of the widest. */
export const WIDTHS = [1, 1 / 3, 1 / 9]
/** A gap to a narrower kernel's estimate counts as bias where it is beyond this many standard errors. */
const NOISE = 2

/** From one estimate for each width. */
export function acrossWidths(all: readonly SampleEstimate[]): SampleEstimate {
  const best = all[0].values.map((_, i) => {
    // A narrow kernel may have met too few paths to show its own noise.
    const variances = all.map(({ standardErrors }, j) =>
      Math.max(standardErrors[i] ** 2, all[0].standardErrors[i] ** 2 / WIDTHS[j]),
    )
    const errors = all.map(({ values }, j) => {
      // A narrower estimate holds the wider one's noise, and more.
      const biases = all.map((other, k) =>
        k > j
          ? (other.values[i] - values[i]) ** 2 - NOISE ** 2 * Math.abs(variances[k] - variances[j]) || 0
          : 0,
      )
      return Math.sqrt(variances[j] + Math.max(...biases))
    })
    const error = Math.min(...errors)
    return { value: all[errors.indexOf(error)].values[i], error }
  })
  return { ...all[0], values: best.map(({ value }) => value), standardErrors: best.map(({ error }) => error) }
}

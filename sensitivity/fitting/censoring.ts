/** Claims that stopped at a limit: the loss behind each was at least its amount. */

/** 1 for each censored claim of an ascending sample, in which they come after other claims of the same amount. */
export type Censored = Uint8Array

export const exactOf = (sorted: Float64Array, censored?: Censored): Float64Array =>
  censored ? sorted.filter((_, i) => !censored[i]) : sorted

/** Sorts claims as the fits need them. `censored` is absent where none is. */
export function ascending(
  amounts: Float64Array,
  isCensored?: Uint8Array,
): { readonly sorted: Float64Array; readonly censored?: Censored } {
  if (!isCensored?.includes(1)) return { sorted: amounts.toSorted() }
  const [exact, capped] = [0, 1].map((kind) => amounts.filter((_, i) => isCensored[i] === kind).sort())
  const [sorted, censored] = [new Float64Array(amounts.length), new Uint8Array(amounts.length)]
  for (let i = 0, j = 0; i + j < sorted.length;) {
    const isCapped = i === exact.length || capped[j] < exact[i]
    censored[i + j] = Number(isCapped)
    sorted[i + j] = isCapped ? capped[j++] : exact[i++]
  }
  return { sorted, censored }
}

/** The Kaplan-Meier chance of a loss beyond the first `count` claims, with Greenwood's variance. */
export function survivalAfter(
  count: number,
  size: number,
  censored?: Censored,
): { readonly share: number; readonly variance: number } {
  let [share, sum] = [1, 0]
  for (let i = 0; i < count; i++) {
    if (censored?.[i]) continue
    share *= 1 - 1 / (size - i)
    sum += 1 / (size - i) / (size - i - 1)
  }
  return { share, variance: share ** 2 * sum }
}

/**
 * The Kaplan-Meier law of the first `count` claims, as the means of that many slices of equal probability. Each
 * censored claim passes its weight on to the larger ones, and the largest of all keeps what reaches it.
 */
export function productLimit(sorted: Float64Array, censored?: Censored, count = sorted.length): Float64Array {
  const first = censored?.indexOf(1) ?? -1
  if (!censored || first < 0 || first >= count || sorted[first] === sorted.at(-1))
    return sorted.subarray(0, count)
  const weights = new Float64Array(count)
  for (let i = 0, left = 1; i < count; left -= weights[i++])
    weights[i] = censored[i] && i < sorted.length - 1 ? 0 : left / (sorted.length - i)
  const slice = weights.reduce((sum, weight) => sum + weight) / count
  const means = new Float64Array(count)
  for (let k = 0, i = 0; k < count; k++) {
    const from = sorted[i]
    for (let room = slice; room > 0; i++) {
      const taken = i === count - 1 ? room : Math.min(room, weights[i])
      means[k] += ((sorted[i] - from) * taken) / slice
      weights[i] -= taken
      room -= taken
      if (room <= 0) break
    }
    means[k] += from
  }
  return means.sort()
}

type RealFunction = (x: number) => number

/**
 * A root of f between two points where its signs differ, to a relative `tolerance`.
 * False position with the Illinois rule; it bisects where that stalls or f is infinite.
 */
export function rootBetween(f: RealFunction, from: number, to: number, tolerance = 4e-16): number {
  let [a, b, fa, fb] = [from, to, f(from), f(to)]
  if (fa === 0) return a
  let widthBefore = Infinity
  for (let i = 0; i < 400 && fb !== 0; i++) {
    const width = Math.abs(b - a)
    const least = tolerance * Math.max(Math.abs(a), Math.abs(b))
    if (width <= 2 * least) break
    const share = fb / (fb - fa)
    const stalled = i % 3 === 2 && width > widthBefore / 2
    if (i % 3 === 2) widthBefore = width
    const interpolates = !stalled && Number.isFinite(fa) && Number.isFinite(fb)
    const margin = least / width
    const x = b + (a - b) * (interpolates ? Math.min(Math.max(share, margin), 1 - margin) : 0.5)
    const fx = f(x)
    if (fx > 0 !== fb > 0) [a, fa] = [b, fb]
    else fa /= 2
    ;[b, fb] = [x, fx]
  }
  return b
}

/**
 * The root of an increasing f on (0, limit], looked for outward from `guess`.
 * It is `limit` if f stays negative, and 0 if f stays positive.
 */
export function positiveRoot(f: RealFunction, guess: number, limit = Infinity, tolerance = 4e-16): number {
  const top = Math.min(limit, Number.MAX_VALUE)
  let high = Math.min(guess, top / 2)
  let low = high
  if (f(high) < 0) {
    for (let factor = 2; ; factor *= 1.5) {
      if (high === top) return limit
      ;[low, high] = [high, Math.min(high * factor, top)]
      if (!(f(high) < 0)) break
    }
  } else {
    for (let factor = 2; ; factor *= 1.5) {
      ;[low, high] = [low / factor, low]
      if (low === 0) return 0
      if (f(low) < 0) break
    }
  }
  return rootBetween(f, low, high, tolerance)
}

/** Where a function with one peak between two points is largest, by golden section. */
export function peakBetween(f: RealFunction, from: number, to: number): number {
  const golden = (Math.sqrt(5) - 1) / 2
  let [a, b] = [from, to]
  let [left, right] = [b - golden * (b - a), a + golden * (b - a)]
  let [atLeft, atRight] = [f(left), f(right)]
  for (let i = 0; i < 48; i++) {
    if (atLeft >= atRight) {
      ;[b, right, atRight] = [right, left, atLeft]
      atLeft = f((left = b - golden * (b - a)))
    } else {
      ;[a, left, atLeft] = [left, right, atRight]
      atRight = f((right = a + golden * (b - a)))
    }
  }
  return atLeft >= atRight ? left : right
}

/** How many leading entries of a sorted array pass a test that holds for a prefix of it. */
export function prefixLength(length: number, holds: (index: number) => boolean): number {
  let [low, high] = [0, length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (holds(middle)) low = middle + 1
    else high = middle
  }
  return low
}

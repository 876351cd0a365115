/** Spots claims that were recorded only above a threshold: they start abruptly, where others thin out. */

const FEWEST_CLAIMS = 50
/** On a log scale, the lowest eighth of a whole sample is over twice as wide as the next eighth. */
const ABRUPT = 1.3

/** The likely threshold: the roundest number at or just below the smallest claim. */
export function likelyThreshold(sorted: Float64Array): number | undefined {
  const eighth = Math.floor(sorted.length / 8)
  const [least, first, second] = [sorted[0], sorted[eighth], sorted[2 * eighth]]
  if (sorted.length < FEWEST_CLAIMS || !(Math.log(first / least) < ABRUPT * Math.log(second / first)))
    return undefined
  const reach = (10 * (first - least)) / eighth
  const roundedDown = [1, 2, 3].map((digits) => {
    const step = 10 ** (Math.floor(Math.log10(least)) + 1 - digits)
    return Number((Math.floor(least / step) * step).toPrecision(digits))
  })
  return roundedDown.find((round) => round <= least && least - round <= reach) ?? least
}

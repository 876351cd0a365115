/** More cover lowers claims and premium alike, so a treaty may have several optima. They are sought from several points. */
import { stream } from '../../models/random/stream.js'
import type { Vector } from '../optimiser.js'
import { approach, type Near } from './approach.js'
import type { Box } from './box.js'
import { gaugeError, type Program, type Sample } from './program.js'
import { sampleAt } from './sampling.js'

/** The starts beside the first, and how many points are tried for each. */
const [FURTHER, TRIES] = [2, 4]
/** Ends are different optima if some lever lies this share of its range apart, and their objectives this many standard errors. */
const [APART, SURE] = [0.2, 3]

/** Opposite points of the box, and then random ones. */
function startsIn(box: Box, seed: string, k: number): Vector[] {
  const random = stream(`${seed}/starts`, k)
  const share = (i: number, tries: number): number =>
    tries === 0 ? ((i + k) % 2 === 0 ? 0.15 : 0.85) : random.uniform()
  return Array.from({ length: TRIES }, (_, tries) =>
    box.map(({ low, high }, i) => low + share(i, tries) * (high - low)),
  )
}

/** The objective with what it would cost to meet the target exactly, and its standard error. */
function meritOf(
  { goal, gauge }: Program,
  { sample, multiplier }: Near,
): readonly [value: number, error: number] {
  if (!goal) return [gauge.at(sample.value), gaugeError(sample)]
  const error = Math.hypot(multiplier * gaugeError(sample), Math.sqrt(sample.cost?.covariance?.[0][0] ?? 0))
  return [(sample.cost?.value ?? NaN) + multiplier * (gauge.at(sample.value) - gauge.at(goal.target)), error]
}

/** The best end of the approaches, and the other optima that they found. An end is better only where noise cannot account for it. */
export async function bestOfStarts(
  program: Program,
  first: Near,
  paths: number,
): Promise<readonly [best: Near, others: Sample[]]> {
  const { box, goal, gauge, relError, seed } = program
  if (!box.some(({ parameter }) => parameter.role === 'cover')) return [first, []]
  const isApart = (a: Near, b: Near): boolean =>
    box.some(({ low, high }, i) => Math.abs(a.sample.point[i] - b.sample.point[i]) > APART * (high - low))
  const ends = [first]
  for (let k = 0; k < FURTHER; k++) {
    let from: Sample | undefined
    for (const point of startsIn(box, seed, k)) from ??= await sampleAt(program, point, 'pilot', paths)
    const lent = from?.paths ? first.bends : undefined
    let end = from && (await approach(program, from, paths, undefined, lent))
    // A borrowed curvature may stall a search, so an end that is far off is tried again with its own.
    if (end && lent && isApart(end, first)) end = await approach(program, end.sample, paths)
    const misses =
      end && goal && gauge.at(end.sample.value) - gauge.at(goal.target) > SURE * gaugeError(end.sample) + 1e-6
    if (end?.isStationary && !misses) ends.push(end)
  }
  const isWorse = (a: Near, b: Near): boolean => {
    const [[ofA, errorA], [ofB, errorB]] = [a, b].map((end) => meritOf(program, end))
    return ofA - ofB > SURE * Math.hypot(errorA, errorB) + (relError / 10) * Math.abs(ofB)
  }
  const best = ends.reduce((a, b) => (isWorse(a, b) ? b : a))
  const others = ends.filter(
    (end, k) => isWorse(end, best) && [best, ...ends.slice(0, k)].every((one) => isApart(one, end)),
  )
  return [best, others.map(({ sample }) => sample)]
}

/** A search on a simulation starts from the root of the nearest model that needs none. */
import { flatMap, isLeft } from 'fp-ts/lib/Either.js'
import { locate, type Probe } from './locate.js'
import { evaluatorFor } from './problem.js'
import { problemAt, type Setting } from './probing.js'

/** A rough solver's search ends at this gap, and looks no further than this from its start on the line. */
const [ROUGHLY, FARTHEST] = [0.05, 12]

/** Undefined where nothing is simulated, or the nearest model has no root. Both points are on the line. */
export async function solvedStart(setting: Setting, start: number): Promise<number | undefined> {
  const first = flatMap(problemAt(setting, start), (problem) => evaluatorFor(setting, problem))
  if (isLeft(first) || first.right.plan.kind === 'solved') return undefined
  const prober = (y: number): Promise<Probe | undefined> => {
    const problem = problemAt(setting, y)
    const estimate =
      isLeft(problem) || Math.abs(y - start) > FARTHEST ? NaN : (problem.right.nearest?.() ?? NaN)
    return Promise.resolve(
      estimate >= 0
        ? { y, ...setting.scale.gap(estimate, 0), estimate, standardError: 0, slack: ROUGHLY }
        : undefined,
    )
  }
  const located = await locate(prober, start, ({ value }) => Math.abs(value) <= ROUGHLY)
  return located.found ? located.best.y : undefined
}

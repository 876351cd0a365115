/** A search on a simulation starts from the root of the nearest model that needs none. */
import { exists, isLeft } from 'fp-ts/lib/Either.js'
import { transform } from '../sensitivity/methods/transform.js'
import { locate, type Probe } from './locate.js'
import { type Evaluator, evaluatorFor, type Problem } from './problem.js'
import { problemAt, type Setting } from './probing.js'

/** A rough solver's search ends at this gap, and looks no further than this from its start on the line. */
const [ROUGHLY, FARTHEST] = [0.05, 12]

/** Whether `auto` may take the transform, which is known without solving. */
const isSolvable = ({ method, allows, relError }: Setting, problem: Problem): boolean =>
  method === 'auto' &&
  exists(({ plan }: Evaluator) => allows({ method: transform, plan }))(
    problem.evaluator(transform.name, { derivatives: [], relError }),
  )

/** Undefined where nothing is simulated, or the nearest model has no root. Both points are on the line. */
export async function solvedStart(setting: Setting, start: number): Promise<number | undefined> {
  const problem = problemAt(setting, start)
  if (isLeft(problem) || isSolvable(setting, problem.right)) return undefined
  const first = evaluatorFor(setting, problem.right)
  if (isLeft(first) || first.right.plan.kind === 'solved') return undefined
  const prober = (y: number): Promise<Probe | undefined> => {
    const there = problemAt(setting, y)
    const estimate = isLeft(there) || Math.abs(y - start) > FARTHEST ? NaN : (there.right.nearest?.() ?? NaN)
    return Promise.resolve(
      estimate >= 0
        ? { y, ...setting.scale.gap(estimate, 0), estimate, standardError: 0, slack: ROUGHLY }
        : undefined,
    )
  }
  const located = await locate(prober, start, ({ value }) => Math.abs(value) <= ROUGHLY)
  return located.found ? located.best.y : undefined
}

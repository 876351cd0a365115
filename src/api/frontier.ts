import * as E from 'fp-ts/lib/Either.js'
import { listOf, nonNegative } from '../../models/codecs/combinators.js'
import { asRisk } from '../../models/any-model.js'
import { type Failure, orThrow, RuinwiseError, toFailure } from '../../models/failure.js'
import type { Problem } from '../../optimizers/problem.js'
import { ruin } from '../../sensitivity/quantities/ruin.js'
import { calibrateWith } from './calibrate.js'
import type { MethodOptions } from './options.js'
import type { ProfilePoint, ProfileResult } from './profiles.js'
import { provenance } from './results.js'
import { targetOf, withProblem } from './problem.js'
import { ROBBINS_MONRO } from './searching.js'
import { optionsFirst } from './guards.js'

export interface FrontierOptions extends MethodOptions {
  readonly target: number
  readonly capitals: readonly number[]
}

const fields = {
  required: { target: targetOf(ruin), capitals: listOf(nonNegative, 200) },
  methods: [ROBBINS_MONRO],
}

const moved = (problem: Problem, path: string, value: number): E.Either<Failure, Problem> =>
  E.flatMap(problem.variable(path), (variable) => variable.at(value))

/** The last two premiums, carried on in a straight line against the logarithm of the capital. */
function warmStart(points: readonly ProfilePoint[], capital: number): number | undefined {
  const [before, last] = [points.at(-2), points.at(-1)]
  if (!last || !before || before.at === 0) return last?.value
  return (
    last.value *
    (last.value / before.value) ** Math.min(1, Math.log(capital / last.at) / Math.log(last.at / before.at))
  )
}

/** The premium that meets a target at each of some capitals, in ascending order. */
export const frontier = optionsFirst('frontier', (options: FrontierOptions) =>
  withProblem(
    options,
    () => fields,
    async (problem, settled, runner, given): Promise<ProfileResult> => {
      orThrow(asRisk('frontier', given))
      const [points, warnings] = [[] as ProfilePoint[], new Set<string>()]
      let [paths, converged, firstFailure] = [0, true, undefined as Failure | undefined]
      for (const capital of [...new Set(settled.capitals)].sort((a, b) => a - b)) {
        const here = orThrow(moved(problem, 'capital', capital))
        const start = E.getOrElse(() => here)(moved(here, 'premium', warmStart(points, capital) ?? NaN))
        try {
          const result = await calibrateWith(
            start,
            { ...settled, for: 'premium', seed: `${settled.seed}/${capital}` },
            runner,
          )
          const { value, standardError, interval } = result
          points.push({ at: capital, value, standardError, interval })
          ;[paths, converged] = [paths + result.paths, converged && result.converged]
          for (const warning of result.warnings) warnings.add(warning)
        } catch (error) {
          const { kind, message } = toFailure(error)
          if (kind === 'internal') throw error
          firstFailure ??= { kind, message }
          converged &&= kind !== 'stopped'
          warnings.add(`no premium is given for a capital of ${capital}: ${message}`)
        }
      }
      if (points.length === 0 && firstFailure) throw new RuinwiseError(firstFailure)
      const reason = 'calibrates the premium at each capital, starting from the answers before it'
      return { points, paths, converged, ...provenance(settled, runner, reason, [...warnings]) }
    },
  ),
)

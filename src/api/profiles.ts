/** ψ over a grid, and the laws of the time to ruin and of the deficit at ruin, each from one run. */
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { type AnyModel, asRisk } from '../../models/any-model.js'
import { listOf, nonNegative, positive } from '../../models/codecs/combinators.js'
import { type Failure, failure, orThrow, RuinwiseError } from '../../models/failure.js'
import type { Model } from '../../models/model.js'
import { type Profile, profileEstimator } from '../../sensitivity/job.js'
import { allowedWith, solution } from '../../sensitivity/methods.js'
import { asProbability, type Figure, figureOf, ratio } from '../../sensitivity/core/ratio.js'
import { type CurvePoint, modelAtPoint } from '../../sensitivity/quantities/curve.js'
import { isTrivial } from '../../sensitivity/solvers/degenerate.js'
import { solvedDeficits } from '../../sensitivity/solvers/transform/ruin.js'
import { modelWarnings, sampleWarnings } from '../../sensitivity/warnings.js'
import type { Runner } from '../running/runner.js'
import { runTo, stopWarning } from './answer.js'
import { type RunOptions, withDefaults, type WithDefaults } from './options.js'
import { type Estimate, type Provenance, provenance } from './results.js'
import { withRunner } from './task.js'
import { optionsFirst } from './guards.js'

export type ProfilePoint = Pick<Estimate, 'value' | 'standardError' | 'interval'> & {
  /** The capital, horizon, time or deficit. */
  readonly at: number
}

export interface ProfileResult extends Provenance, Pick<Estimate, 'paths' | 'converged'> {
  readonly points: readonly ProfilePoint[]
}

/** Give one of the two grids. */
export interface CurveOptions extends RunOptions {
  readonly capitals?: readonly number[] | undefined
  readonly horizons?: readonly number[] | undefined
}

const MOST_POINTS = 200
const [amounts, times] = [listOf(nonNegative, MOST_POINTS), listOf(positive, MOST_POINTS)]

interface Profiled {
  readonly figures: readonly Figure[]
  /** Of each one's error with that of the first. */
  readonly correlation: readonly number[]
  readonly paths: number
  readonly warnings: readonly string[]
  readonly converged: boolean
}

const SOLVED = { correlation: [], paths: 0, warnings: [], converged: true }

/** The standard error that is good enough for a value, given the first of all the values. */
type Tolerance = (value: number, first: number) => number

const refusal = (kind: Failure['kind'], message: string): RuinwiseError =>
  new RuinwiseError(failure(kind, message))

async function simulateProfile(
  model: Model,
  profile: Profile,
  tolerance: Tolerance,
  options: WithDefaults<RunOptions>,
  runner: Runner,
): Promise<Profiled> {
  const job = {
    estimator: orThrow(profileEstimator(model, profile)),
    seed: options.seed,
    estimatorSpec: { model: model.spec, ...profile },
  }
  const { reading, isComplete } = await runTo(
    job,
    ({ values }) => values.map((value) => tolerance(value, values[0])),
    options,
    runner,
  )
  const names = reading.values.map(() => 'some points')
  return {
    figures: reading.values.map((value, i) => ({ value, standardError: reading.standardErrors[i] })),
    correlation: reading.correlation[0],
    paths: reading.paths,
    converged: isComplete,
    warnings: [...(isComplete ? [] : [stopWarning(runner, options)]), ...sampleWarnings(reading, names)],
  }
}

/** Points that can be solved are, and the others are simulated side by side. */
async function measureCurve(
  model: Model,
  points: readonly CurvePoint[],
  tolerance: Tolerance,
  options: WithDefaults<RunOptions>,
  runner: Runner,
): Promise<Profiled> {
  const question = { derivatives: [], relError: options.relError / 2 }
  const solved = points.map(
    (point) => solution(modelAtPoint(model, point), question, allowedWith(options.paths))?.[0],
  )
  const curve = points.filter((_, i) => !solved[i])
  const against: Tolerance = (value, first) => tolerance(value, solved[0]?.value ?? first)
  const run =
    curve.length > 0
      ? await simulateProfile(model, { curve }, against, options, runner)
      : { ...SOLVED, figures: [] }
  const figures = solved.map((bounded, i) =>
    bounded ? figureOf(bounded) : run.figures[curve.indexOf(points[i])],
  )
  return { ...run, figures, correlation: [] }
}

function resultOf(
  model: Model,
  grid: readonly number[],
  { figures, paths, converged, warnings }: Profiled,
  options: WithDefaults<RunOptions>,
  runner: Runner,
): ProfileResult {
  const points = grid.map((at, i) => ({ at, ...asProbability(figures[i], options.confidence) }))
  const reason =
    paths > 0
      ? 'the points that cannot be solved come from one simulation'
      : 'all points are solved, by a formula or by the transform'
  return {
    points,
    paths,
    converged,
    ...provenance(options, runner, reason, [...modelWarnings(model), ...warnings]),
  }
}

/** Each later value over the first, which is ψ. */
function givenRuin({ figures: [psi, ...joint], ...run }: Profiled): Profiled {
  if (!(psi.value > 0))
    throw refusal(
      'method',
      'ruin is impossible here, or too rare to be represented, so nothing can be said given ruin',
    )
  const figures = joint.map((figure, i) => {
    const share = ratio(figure, psi, run.correlation[i + 1])
    return { ...share, standardError: Math.max(share.standardError, run.paths && 1 / run.paths) }
  })
  return { ...run, figures }
}

export async function deficitShares(
  model: Model,
  deficits: readonly number[],
  options: WithDefaults<RunOptions>,
  runner: Runner,
): Promise<Profiled> {
  const tolerance: Tolerance = (_, psi) => (options.relError * psi) / Math.SQRT2
  const solved = options.paths === undefined ? solvedDeficits(model, deficits, options.relError) : undefined
  return givenRuin(
    solved
      ? { ...SOLVED, figures: solved.map(figureOf) }
      : await simulateProfile(model, { deficits }, tolerance, options, runner),
  )
}

/** ψ at each of several capitals, or at each of several horizons. */
export const ruinCurve = optionsFirst(
  'ruinCurve',
  (options: CurveOptions) =>
    (given: AnyModel): TaskEither<Failure, ProfileResult> =>
      withRunner(
        withDefaults(options, {}, { capitals: amounts, horizons: times }),
        async (settled, runner) => {
          const model = orThrow(asRisk('ruinCurve', given))
          const { capitals, horizons } = settled
          const grid = capitals ?? horizons
          if (!grid || (capitals && horizons)) throw refusal('input', 'give one of capitals, horizons')
          const points = grid.map((x) =>
            capitals ? { capital: x, horizon: model.horizon } : { capital: model.capital, horizon: x },
          )
          return resultOf(
            model,
            grid,
            await measureCurve(model, points, (value) => settled.relError * value, settled, runner),
            settled,
            runner,
          )
        },
      ),
)

/** P(the time of ruin ≤ t | ruin within the model's horizon), for each of `times`. `relError` bounds the absolute error. */
export const ruinTime = optionsFirst(
  'ruinTime',
  (options: RunOptions & { readonly times: readonly number[] }) =>
    (given: AnyModel): TaskEither<Failure, ProfileResult> =>
      withRunner(withDefaults(options, { times }, {}), async (settled, runner) => {
        const model = orThrow(asRisk('ruinTime', given))
        const points = [Infinity, ...settled.times].map((time) => ({
          capital: model.capital,
          horizon: Math.min(time, model.horizon),
        }))
        const measured = await measureCurve(
          model,
          points,
          (_, psi) => (settled.relError * psi) / Math.SQRT2,
          settled,
          runner,
        )
        return resultOf(model, settled.times, givenRuin(measured), settled, runner)
      }),
)

/** P(the deficit at ruin ≤ y | ruin within the model's horizon), for each of `deficits`. `relError` bounds the absolute error. */
export const ruinDeficit = optionsFirst(
  'ruinDeficit',
  (options: RunOptions & { readonly deficits: readonly number[] }) =>
    (given: AnyModel): TaskEither<Failure, ProfileResult> =>
      withRunner(withDefaults(options, { deficits: amounts }, {}), async (settled, runner) => {
        const model = orThrow(asRisk('ruinDeficit', given))
        if (isTrivial(model))
          throw refusal('method', 'the deficit needs claims, and a net profit or a horizon')
        return resultOf(
          model,
          settled.deficits,
          await deficitShares(model, settled.deficits, settled, runner),
          settled,
          runner,
        )
      }),
)

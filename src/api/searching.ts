/** What the searches for a parameter share: their progress, the check on fresh paths, and their doubts. */
import { orThrow } from '../../models/failure.js'
import type { Budget } from '../../optimizers/iteration.js'
import { evaluatorFor, type Measuring } from '../../optimizers/measuring.js'
import type { Problem } from '../../optimizers/problem.js'
import { allowedWith } from '../../sensitivity/methods.js'
import type { Runner } from '../running/runner.js'
import { type Answer, answer, stopWarning } from './answer.js'
import type { RunOptions, WithDefaults } from './options.js'

export const ROBBINS_MONRO = 'robbins-monro'

export const measuringFor = (
  { method, paths: fixed, relError, seed }: WithDefaults<RunOptions>,
  runner: Runner,
): Measuring => ({
  method: method === ROBBINS_MONRO ? 'auto' : method,
  // Each evaluation by the recursion costs as much as a whole simulated calibration.
  allows: (choice) =>
    choice.plan.kind === 'simulated' ||
    (method === 'auto' && choice.method.name !== 'recursion' && allowedWith(fixed)(choice)),
  relError,
  seed,
  engine: {
    sample: async (job, paths) => (await runner.run(job, { paths })).reading,
    isStopped: () => runner.isStopped(),
  },
})

export const budgetFor = (
  { paths, confidence, relError, onProgress }: WithDefaults<RunOptions>,
  runner: Runner,
): Budget => ({
  paths,
  confidence,
  onIterate: ({ value, standardError, samples }) => {
    const done = paths === undefined ? ((relError * value) / standardError) ** 2 : samples / paths
    onProgress?.({
      value,
      standardError,
      paths: samples,
      seconds: runner.seconds,
      fraction: Math.min(1, done),
    })
  },
})

/** The quantity on so many fresh paths, or else to the accuracy that the options ask for. */
export const onFreshPaths = (
  measuring: Measuring,
  problem: Problem,
  paths: number | undefined,
  options: WithDefaults<RunOptions>,
  runner: Runner,
): Promise<Answer> =>
  answer(
    problem,
    orThrow(evaluatorFor(measuring, problem)),
    { ...options, seed: `${options.seed}/check`, paths, onProgress: undefined },
    runner,
  )

/** A check that was cut short has its own warning, unless the search was too. */
export const searchWarnings = (
  { converged, hasSettled }: { readonly converged: boolean; readonly hasSettled: boolean },
  { estimates: [achieved], warnings, isRefuted }: Answer,
  problem: Problem,
  options: RunOptions,
  runner: Runner,
): string[] =>
  [
    !converged &&
      (runner.isStopped() ? stopWarning(runner, options) : 'the accuracy that was asked for was not reached'),
    !hasSettled && 'the iterates had not settled, so the error bar is only a rough guide',
    ...(achieved.converged || isRefuted ? warnings : problem.warnings),
    !achieved.converged &&
      converged &&
      runner.isStopped() &&
      `the check on fresh paths is short, since ${runner.whyStopped}`,
  ].filter((warning) => warning !== false)

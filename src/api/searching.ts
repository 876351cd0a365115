/** What the searches for a parameter share: their progress, the check on fresh paths, and their doubts. */
import { orThrow } from '../../models/failure.js'
import type { Budget } from '../../optimizers/iteration.js'
import { evaluatorFor, type Measuring, type Problem } from '../../optimizers/problem.js'
import { allowedWith } from '../../sensitivity/methods.js'
import { type Answer, answer, stopWarning } from './answer.js'
import type { Running } from './task.js'

export const ROBBINS_MONRO = 'robbins-monro'

export const measuringFor = ({ method, paths: fixed, relError, seed, runner }: Running): Measuring => ({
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

export const budgetFor = ({ paths, confidence, relError, onProgress, runner }: Running): Budget => ({
  paths,
  confidence,
  onIterate: ({ value, standardError, samples }) => {
    const done = paths === undefined ? ((relError * value) / standardError) ** 2 : samples / paths
    const fraction = Math.min(1, done)
    onProgress?.({ value, standardError, paths: samples, seconds: runner.seconds, fraction })
  },
})

/** The quantity on so many fresh paths, or else to the accuracy that the options ask for. */
export const onFreshPaths = (
  measuring: Measuring,
  problem: Problem,
  paths: number | undefined,
  options: Running,
): Promise<Answer> =>
  answer(problem, orThrow(evaluatorFor(measuring, problem)), {
    ...options,
    seed: `${options.seed}/check`,
    paths,
    onProgress: undefined,
  })

/** A check that was cut short has its own warning, unless the search was too. */
export const searchWarnings = (
  { converged, hasSettled }: { readonly converged: boolean; readonly hasSettled: boolean },
  { estimates: [achieved], warnings, isRefuted }: Answer,
  problem: Problem,
  options: Running,
): string[] =>
  [
    !converged &&
      (options.runner.isStopped() ? stopWarning(options) : 'the accuracy that was asked for was not reached'),
    !hasSettled && 'the iterates had not settled, so the error bar is only a rough guide',
    ...(achieved.converged || isRefuted ? warnings : problem.warnings),
    !achieved.converged &&
      converged &&
      options.runner.isStopped() &&
      `the check on fresh paths is short, since ${options.runner.whyStopped}`,
  ].filter((warning) => warning !== false)

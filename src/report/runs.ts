/** The runs of one report, within its time limit. */
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { type Failure, failure } from '../../models/failure.js'
import type { Model } from '../../models/model.js'
import { choose } from '../../sensitivity/methods.js'
import type { Derivative } from '../../sensitivity/core/question.js'
import type { RunOptions, WithDefaults } from '../api/options.js'
import { type Limits, PART, type Runner } from '../running/runner.js'
import type { Estimate } from '../api/results.js'
import type { SensitivityResult } from '../api/sensitivity.js'
import type { ReportOptions } from './options.js'

/** The relative error of everything but the answers. */
const ROUGH = 0.02
/** Beyond this relative error, a sketch is of no use. */
export const BLURRED = 0.15
/** No one run takes more than these shares of the time limit, so a slow one leaves time for the others. */
const [ANSWER_SHARE, ROUGH_SHARE] = [1 / 5, 1 / 20]

const isShort = (
  result: Partial<Pick<Estimate, 'converged'> & Pick<SensitivityResult, 'derivatives'>>,
): boolean => [result, ...(result.derivatives ?? [])].some(({ converged }) => converged === false)

type Task<A> = (options: RunOptions & Pick<Limits, typeof PART>) => TaskEither<Failure, A>

export class Runs {
  /** The names of the runs that ended before their accuracy, or were never started. */
  private readonly short: string[] = []
  private readonly kept = new Map<string, unknown>()

  constructor(
    readonly options: WithDefaults<ReportOptions>,
    private readonly runner: Runner,
  ) {}

  get isCutShort(): boolean {
    return this.short.length > 0
  }

  /** Whether a run was cut short whose name starts so. */
  isShortAmong(prefix: string): boolean {
    return this.short.some((name) => name.startsWith(prefix))
  }

  /** Runs a public function within the time limit. A rough run has a `name`, which gives it random numbers of its own, and the time of `runs` such runs. */
  async run<A extends object>(task: Task<A>, name?: string, runs = 1): Promise<E.Either<Failure, A>> {
    const { seed, relError, paths, threads, confidence, signal, maxSeconds, onProgress } = this.options
    const share = name === undefined ? ANSWER_SHARE : runs * ROUGH_SHARE
    const limit = Math.min(share * maxSeconds, maxSeconds - this.runner.seconds)
    const accuracy =
      name === undefined
        ? { seed, relError, paths }
        : { seed: `${seed}/${name}`, relError: Math.max(relError, ROUGH) }
    const limits = { threads, signal, maxSeconds: limit, [PART]: { wholeSeconds: maxSeconds } }
    const outcome: E.Either<Failure, A> =
      limit <= 0 || signal?.aborted
        ? E.left(failure('stopped', this.runner.whyStopped))
        : await task({ ...accuracy, ...limits, confidence, onProgress })()
    if (E.isLeft(outcome) ? outcome.left.kind === 'stopped' : isShort(outcome.right))
      this.short.push(name ?? '')
    return outcome
  }

  /**
   * A run for a chart or a direction. A few paths usually do, where a run to an accuracy would go on far longer
   * to make sure of its error bar. Only if they leave the result blurred does such a run follow.
   * What can be solved is solved, with no paths.
   */
  async sketch<A extends object>(
    task: Task<A>,
    name: string,
    paths: number,
    isSharp: (result: A) => boolean,
  ): Promise<E.Either<Failure, A>> {
    const part = { wholeSeconds: this.options.maxSeconds, paths }
    const pilot = await this.run((options) => task({ ...options, [PART]: part }), name)
    if (E.isLeft(pilot) || isSharp(pilot.right) || isShort(pilot.right)) return pilot
    return this.run((options) => task({ ...options, relError: BLURRED }), name)
  }

  /** Does some work for the first section that needs it, and keeps the result under `key` for the others. */
  once<A>(key: string, work: () => A): A {
    if (!this.kept.has(key)) this.kept.set(key, work())
    return this.kept.get(key) as A
  }
}

// The simulations that a report adds as checks. Their size is set by counted work, so it is the same on any machine.
interface Allowance {
  /** Random steps in all. A million take some tens of milliseconds. */
  readonly work: number
  readonly fewestPaths: number
  readonly mostPaths: number
}

/** The best simulation method and the paths that the allowance buys of it; or why there is to be no run. */
export function affordable(
  model: Model,
  derivatives: readonly Derivative[],
  { work, fewestPaths, mostPaths }: Allowance,
): E.Either<string, { readonly method: string; readonly paths: number }> {
  const choice = choose('auto', model, { derivatives, relError: 1 }, ({ plan }) => plan.kind === 'simulated')
  if (E.isLeft(choice) || choice.right.plan.kind === 'solved')
    return E.left('no simulation can run on this model')
  const paths = Math.min(mostPaths, Math.floor(work / choice.right.plan.estimator.work))
  return paths < fewestPaths
    ? E.left('a simulation of this model would take too long')
    : E.right({ method: choice.right.method.name, paths })
}

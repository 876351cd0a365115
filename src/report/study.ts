/** One report's model, its time limit, and the results that several sections share. */
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { type Failure, failure } from '../../models/failure.js'
import type { Model } from '../../models/model.js'
import { findParameter } from '../../models/parameters.js'
import { calibrate } from '../api/calibrate.js'
import { estimate } from '../api/estimate.js'
import type { RunOptions, Settled } from '../api/options.js'
import type { Estimate, Provenance } from '../api/results.js'
import { sensitivity, type SensitivityResult } from '../api/sensitivity.js'
import type { Runner } from '../running/runner.js'
import { DEFAULT_TARGET, type ReportOptions } from './options.js'
import { amount, chance, type Format } from './words.js'

export type Outcome<A> = E.Either<Failure, A>

/** ψ, or the value of a parameter that meets the target. */
export interface Question {
  readonly key: 'estimate' | 'premium' | 'capital'
  readonly label: string
  readonly format: Format
  readonly digits: number
  readonly parameter?: string
}

export const RUIN: Question = { key: 'estimate', label: 'Probability of ruin', format: chance, digits: 3 }

const LEVERS = [
  { key: 'premium', label: 'Premium for the target', paths: ['premium', 'premium.rate'] },
  { key: 'capital', label: 'Capital for the target', paths: ['capital'] },
] as const

/** The relative error of everything but the answers. */
const ROUGH = 0.02
/** No one run takes more than these shares of the time limit, so a slow one leaves time for the others. */
const [ANSWER_SHARE, ROUGH_SHARE] = [1 / 5, 1 / 20]

export class Study {
  readonly target: number
  readonly questions: readonly Question[]
  /** Some run ended before its accuracy, or was never started. */
  isCutShort = false
  private readonly kept = new Map<string, unknown>()

  constructor(
    readonly model: Model,
    readonly options: Settled<ReportOptions>,
    private readonly runner: Runner,
  ) {
    this.target = options.target ?? DEFAULT_TARGET
    const levers = LEVERS.flatMap(({ key, label, paths }) => {
      const parameter = paths.find((path) => this.valueOf(path) !== undefined)
      return parameter === undefined ? [] : [{ key, label, parameter, format: amount, digits: 4 }]
    })
    this.questions = [RUIN, ...levers]
  }

  /** Undefined where the model has no such parameter. */
  valueOf(path: string): number | undefined {
    const found = findParameter(this.model, path)
    return E.isRight(found) ? found.right.value : undefined
  }

  question(key: Question['key']): Question | undefined {
    return this.questions.find((question) => question.key === key)
  }

  /** Runs a public function within the time limit. A rough run has a `name`, which gives it random numbers of its own. */
  async run<A extends object>(
    task: (options: RunOptions) => TaskEither<Failure, A>,
    name?: string,
  ): Promise<Outcome<A>> {
    const { seed, relError, paths, threads, confidence, signal, maxSeconds, onProgress } = this.options
    const share = name === undefined ? ANSWER_SHARE : ROUGH_SHARE
    const limit = Math.min(share * maxSeconds, maxSeconds - this.runner.seconds)
    const accuracy =
      name === undefined
        ? { seed, relError, paths }
        : { seed: `${seed}/${name}`, relError: Math.max(relError, ROUGH) }
    const outcome: Outcome<A> =
      limit <= 0 || signal?.aborted
        ? E.left(failure('stopped', this.runner.whyStopped))
        : await task({
            ...accuracy,
            threads,
            confidence,
            signal,
            onProgress,
            maxSeconds: Number(limit.toPrecision(3)),
          })()
    this.isCutShort ||= E.isLeft(outcome) ? outcome.left.kind === 'stopped' : isShort(outcome.right)
    return outcome
  }

  /** A question about any model. */
  ask({ parameter }: Question, model: Model, name?: string): Promise<Outcome<Estimate & Provenance>> {
    return this.run<Estimate & Provenance>(
      (options) =>
        (parameter ? calibrate({ ...options, for: parameter, target: this.target }) : estimate(options))(
          model,
        ),
      name,
    )
  }

  /** The same about the report's own model, as the command of that name would answer it. */
  answer(question: Question): Promise<Outcome<Estimate & Provenance>> {
    return this.once(question.key, () => this.ask(question, this.model))
  }

  gradient(): Promise<Outcome<SensitivityResult>> {
    return this.once('gradient', () => this.run((options) => sensitivity(options)(this.model), 'gradient'))
  }

  /** Does some work for the first section that needs it, and keeps the result under `key` for the others. */
  once<A>(key: string, work: () => A): A {
    if (!this.kept.has(key)) this.kept.set(key, work())
    return this.kept.get(key) as A
  }
}

const isShort = (
  result: Partial<Pick<Estimate, 'converged'> & Pick<SensitivityResult, 'derivatives'>>,
): boolean => [result, ...(result.derivatives ?? [])].some(({ converged }) => converged === false)

/** An estimate without its provenance, or null where there is none. */
export function figuresOf(outcome: Outcome<Estimate>): Estimate | null {
  if (E.isLeft(outcome)) return null
  const { value, standardError, interval, method, paths, converged } = outcome.right
  return { value, standardError, interval, method, paths, converged }
}

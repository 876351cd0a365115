import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { type AnyModel, asBuilt, isSpatial } from '../../models/any-model.js'
import { decode, mapping, numberThat } from '../../models/codecs/combinators.js'
import { blaming, type Failure, orThrow } from '../../models/failure.js'
import { stream } from '../../models/random/stream.js'
import { type Changes, type Neighbourhood, neighbourhoodOf } from '../../sensitivity/identities/variations.js'
import type { Finding } from '../../sensitivity/identities/verdict.js'
import { isAtKink } from '../../sensitivity/gradients/kinks.js'
import { choose } from '../../sensitivity/methods.js'
import { isTrivial } from '../../sensitivity/solvers/degenerate.js'
import { modelWarnings } from '../../sensitivity/warnings.js'
import type { ModelSpec } from '../../models/codecs/model-spec.js'
import type { GeometrySpec } from '../../models/geometry/spec.js'
import { wholeNumber } from '../api/numbers.js'
import { type Progress, runFields, type RunOptions, withDefaults, type WithDefaults } from '../api/options.js'
import { type Running, withRunner } from '../api/task.js'
import { VERSION } from '../version.js'
import { optionsFirst } from '../api/guards.js'
import type { Provenance } from '../api/results.js'
import { examine } from './examine.js'

export interface VerifyOptions extends Omit<RunOptions, 'relError' | 'confidence'> {
  /** How many models around the given one are checked too. Default 6. */
  readonly variations?: number | undefined
  /** A factor on the number of paths. Four times the effort finds a bias half as large. Default 1. */
  readonly effort?: number | undefined
}

// The shapes of a verification. They are also the command line's JSON.
export interface Counterexample {
  /** The simplest model found on which the check still fails. Null for a user's own functional. */
  readonly model: ModelSpec | GeometrySpec | null
  /** What turns the given model into it. */
  readonly changes: Changes
  /** With this effort, the same seed and no variations, it fails again. */
  readonly effort: number
  readonly check: Finding
}

export interface VerifyResult extends Pick<Provenance, 'warnings' | 'seed' | 'seconds' | 'version'> {
  /** `inconclusive`: no check failed, but none passed either, or the run was cut short. */
  readonly verdict: Finding['verdict']
  /** On the model itself. */
  readonly checks: readonly Finding[]
  readonly variations: readonly { readonly changes: Changes; readonly checks: readonly Finding[] }[]
  readonly counterexample: Counterexample | null
  /** The chance that a run fails though nothing is wrong. */
  readonly falseAlarm: number
  /** The run was not cut short. */
  readonly converged: boolean
}

const FALSE_ALARM = 0.001
const VARIATIONS = 6
/** A variation gets this share of the model's effort. */
const SHARE = 1 / 8
const DRAWS_FOR_EACH = 30
const MOST_SHRINKS = 40
const KINK =
  'the reserve can land exactly on 0, where ψ has a kink, so only derivatives by the claim rate are checked'

const { paths, seed, threads, redis, maxSeconds, signal, onProgress } = runFields
const ownFields = {
  variations: wholeNumber(0, 1000),
  effort: numberThat('a number from 0.001 to 1e6', (x) => x >= 1e-3 && x <= 1e6),
}

const Options = mapping({}, { paths, seed, threads, redis, maxSeconds, signal, onProgress, ...ownFields })

interface Place {
  readonly settings: number[]
  readonly model: AnyModel
  readonly changes: Changes
  readonly effort: number
  readonly falseAlarm: number
}

/** The model, then distinct variations. It has half of the chance of a false alarm, and they share the rest. */
function placesFor(model: AnyModel, around: Neighbourhood, options: WithDefaults<VerifyOptions>): Place[] {
  const { variations = VARIATIONS, effort = 1 } = options
  const centre = { settings: around.centre, model, changes: {}, effort, falseAlarm: FALSE_ALARM / 2 }
  const places = new Map<string, Place>([['{}', centre]])
  const shares = { effort: Math.max(1e-3, SHARE * effort), falseAlarm: FALSE_ALARM / 2 / variations }
  const draws = { seed: stream(options.seed).bits(), numRuns: DRAWS_FOR_EACH * variations }
  for (const settings of fc.sample(around.settings, draws)) {
    if (places.size > variations) break
    const found = around.at(settings)
    const key = JSON.stringify(found?.changes)
    if (found && !places.has(key) && E.isRight(answerable(found.model)))
      places.set(key, { ...found, settings, ...shares })
  }
  return [...places.values()]
}

const answerable = (model: AnyModel): E.Either<Failure, unknown> =>
  isSpatial(model) ? E.right(model) : choose('auto', model, { derivatives: [], relError: 1 })

/** An error that only a variation brings up says which one. */
const naming = ({ changes }: Place): ((thrown: unknown) => never) | undefined =>
  Object.keys(changes).length > 0 ? blaming(`on the variation ${JSON.stringify(changes)}`) : undefined

/** Lets fast-check simplify the model for as long as the same check fails. */
async function shrunk(
  place: Place,
  failed: Finding,
  around: Neighbourhood,
  options: Running,
): Promise<Counterexample> {
  const { model, changes, effort, falseAlarm } = place
  // What a method is held against changes with the model.
  const keyOf = ({ identity, subject }: Pick<Finding, 'identity' | 'subject'>): string =>
    `${identity} ${subject.split(' against ')[0]}`
  let simplest: Counterexample = { model: model.spec ?? null, changes, effort, check: failed }
  let tries = 0
  const holds = async (settings: number[]): Promise<boolean> => {
    const found = around.at(settings)
    if (JSON.stringify(found?.changes) === JSON.stringify(simplest.changes)) return false
    if (!found || tries++ >= MOST_SHRINKS || options.runner.isStopped()) return true
    const examination = examine(found.model, effort, { ...options, onProgress: undefined })
    const same = examination.checks.find((check) => keyOf(check) === keyOf(failed))
    const check = same && (await examination.judge(same, falseAlarm))
    if (check?.verdict !== 'fail') return true
    simplest = { model: found.model.spec ?? null, changes: found.changes, effort, check }
    return false
  }
  // A model that cannot be run is no counterexample.
  const property = fc.asyncProperty(around.settings, (settings) => holds(settings).catch(() => true))
  await fc.check(property, { examples: [[place.settings]], numRuns: 1, seed: 0 })
  return simplest
}

async function run(model: AnyModel, options: Running<VerifyOptions>): Promise<VerifyResult> {
  orThrow(answerable(model))
  const [around, { runner }] = [neighbourhoodOf(model), options]
  const hasNothing = !isSpatial(model) && isTrivial(model)
  const places = placesFor(model, around, hasNothing ? { ...options, variations: 0 } : options)
  const done: { changes: Changes; checks: Finding[] }[] = []
  const warnings = isSpatial(model)
    ? [...model.warnings]
    : [...modelWarnings(model), ...(isAtKink(model) ? [KINK] : [])]
  let counterexample: Counterexample | null = null
  let converged = true
  for (const place of places) {
    const onProgress = (progress: Progress): void =>
      options.onProgress?.({ ...progress, fraction: done.length / places.length })
    const { checks, leftOut, judge } = examine(place.model, place.effort, { ...options, onProgress })
    const findings: Finding[] = []
    for (const check of checks) {
      const finding = await judge(check, place.falseAlarm).catch(naming(place))
      converged = !runner.isStopped()
      if (!converged) break
      findings.push(finding)
    }
    if (done.length === 0 && leftOut > 0)
      warnings.push(
        `${leftOut} checks were left out, since they would have too few paths. More effort brings them in`,
      )
    if (done.length === 0 && checks.length + leftOut === 0)
      warnings.push('nothing is simulated for this model, so no check applies')
    done.push({ changes: place.changes, checks: findings })
    const failed = findings.find(({ verdict }) => verdict === 'fail')
    if (failed) counterexample = await shrunk(place, failed, around, options)
    if (failed || !converged) break
  }
  if (!converged) warnings.push(`${runner.whyStopped} before every check was made`)
  const [{ checks }, ...variations] = done
  const isTested = converged && checks.some(({ verdict }) => verdict === 'pass')
  return {
    verdict: counterexample ? 'fail' : isTested ? 'pass' : 'inconclusive',
    checks,
    variations,
    counterexample,
    falseAlarm: FALSE_ALARM,
    converged,
    warnings: [...warnings, ...runner.warnings],
    seed: options.seed,
    seconds: runner.seconds,
    version: VERSION,
  }
}

/**
 * Runs every identity that applies, and holds the methods against each other, on the model and on variations of it.
 *
 * @param options The number of `variations`, the `effort`, and the options of a run but `relError` and `confidence`.
 * @returns A function from a model to a task of the `verdict`, each check, and any `counterexample`.
 * @example
 * const { verdict } = await toPromise(verify({ variations: 0, paths: 500 })(model))
 */
export const verify = optionsFirst(
  'verify',
  (options: VerifyOptions = {}) =>
    (model: AnyModel): TaskEither<Failure, VerifyResult> =>
      withRunner(
        E.flatMap(decode(Options)(options), () => withDefaults(options, {}, ownFields)),
        (settled) => run(orThrow(asBuilt(model)), settled),
      ),
)

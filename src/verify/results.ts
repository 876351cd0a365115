/** The shapes of a verification. They are also the command line's JSON. */
import type { ModelSpec } from '../../models/codecs/model-spec.js'
import type { GeometrySpec } from '../../models/geometry/spec.js'
import type { Changes } from '../../sensitivity/identities/variations.js'
import type { Finding } from '../../sensitivity/identities/verdict.js'
import type { Provenance } from '../api/results.js'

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

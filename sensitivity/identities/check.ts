/** A check says that two sums of measured numbers are equal, or that one is at most the other. */
import type { Job } from '../job.js'
import type { Derivative } from '../core/question.js'

/** A computed number, and how far it may be off. */
export interface Computed {
  readonly value: number
  readonly slack: number
}

export interface Simulation {
  /** It is unique within a model, and gives the simulation random numbers of its own. */
  readonly name: string
  readonly job: Omit<Job, 'seed'>
  /** What its outputs after the first are. */
  readonly derivatives: readonly (Pick<Derivative, 'order' | 'scale'> & {
    readonly parameter: Pick<Derivative['parameter'], 'path' | 'value'>
  })[]
}

export interface Computation {
  readonly name: string
  readonly compute: () => readonly Computed[]
}

export type Measurement = Simulation | Computation

export interface Term {
  readonly probe: Measurement
  readonly output: number
  readonly weight: number
}

export interface Check {
  readonly identity: string
  /** What is compared with what. */
  readonly subject: string
  readonly found: readonly Term[]
  readonly expected: readonly Term[]
  /** What was found need only be at most what is expected. */
  readonly isBound?: boolean
  /** For a derivative, the size at which its elasticity is 1. One near zero is measured against that. */
  readonly unit?: Term
}

/** Formulas and their differences are good to this share of their value. */
const ROUNDING = 1e-6

export const isSimulation = (probe: Measurement): probe is Simulation => 'job' in probe

export const termOf = (probe: Measurement, output = 0, weight = 1): Term => ({ probe, output, weight })

export const rounded = (value: number): Computed => ({ value, slack: ROUNDING * Math.abs(value) })

export const known = (name: string, value: number): Term => termOf({ name, compute: () => [rounded(value)] })

export const derivativeName = (path: string, order: number, of = 'ψ'): string =>
  order === 1
    ? `∂${of}/∂${path}`
    : `∂${order === 2 ? '²' : `^${order}`}${of}/∂${path}${order === 2 ? '²' : `^${order}`}`

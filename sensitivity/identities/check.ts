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

export const derivativeName = (path: string, order: number, of = 'ψ'): string => {
  const power = order === 1 ? '' : order === 2 ? '²' : `^${order}`
  return `∂${power}${of}/∂${path}${power}`
}

// Every method that applies, held against one reference; and added points against removed ones.
/** A method's run, whose outputs are a mean and then derivatives. */
export type Run = Measurement & Pick<Simulation, 'derivatives'> & { readonly method: string }

const outputsOf = (run: Run): number[] =>
  run.derivatives.length === 0 ? [0] : run.derivatives.map((_, i) => i + 1)

/** The outputs that `run` is for, against the same of `other`, where it has them. */
export function compared(identity: string, run: Run, other: Run, of = 'ψ'): Check[] {
  return outputsOf(run).flatMap((output): Check[] => {
    const pair = (name: string, at: number): Check => ({
      identity,
      subject: `${name}: ${run.method} against ${other.method}`,
      found: [termOf(run, output)],
      expected: [termOf(other, at)],
    })
    if (output === 0) return [pair(of, 0)]
    const { parameter, order, scale } = run.derivatives[output - 1]
    const at = other.derivatives.findIndex((d) => d.parameter.path === parameter.path && d.order === order)
    const unit: Term = termOf(other, 0, scale ** -order)
    return at < 0 ? [] : [{ ...pair(derivativeName(parameter.path, order, of), at + 1), unit }]
  })
}

/** `runs` answer the same question, as far as each can. */
export function agreement(runs: readonly Run[], reference: Run | undefined, of = 'ψ'): Check[] {
  const virtual = runs.find(({ method }) => method === 'virtual-rpa')
  const phantoms = runs.filter(({ method }) => method.startsWith('phantom-rpa'))
  return [
    ...runs.flatMap((run) =>
      reference && run.method !== reference.method ? compared('agreement', run, reference, of) : [],
    ),
    ...phantoms.flatMap((run) => (virtual ? compared('Mecke', run, virtual, of) : [])),
  ]
}

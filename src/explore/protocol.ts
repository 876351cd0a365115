/** What the command, the page and its workers tell each other. All of it is plain data. */
import type { ModelSpec } from '../../models/codecs/model-spec.js'
import type { Failure } from '../../models/failure.js'
import type { ProfilePoint } from '../api/profiles.js'
import type { Estimate } from '../api/results.js'
import type { FitResult } from '../fitting/fit-claims.js'
import type { Elasticity } from '../report/sections/elasticities.js'

/** The ids of the elements in which the command leaves these for the page. */
export const IDS = { start: 'start', worker: 'worker', root: 'page' } as const

export interface Source {
  readonly spec: ModelSpec
  /** From reading the claims files that the model named. */
  readonly warnings: readonly string[]
}

export interface Start extends Source {
  readonly title: string
  readonly target: number
}

/** A parameter as the page shows it. */
export interface Control {
  readonly path: string
  readonly group: string
  readonly label: string
  readonly value: number
  /** Where its slider might run from and to. */
  readonly span: readonly [number, number]
}

export interface Scenario extends Source {
  readonly controls: readonly Control[]
  /** The parameters for which there is no room. */
  readonly omitted: number
}

export interface Question extends Source {
  readonly target: number
  /** Of the value at risk. */
  readonly level: number
}

export interface Judged {
  readonly converged: boolean
  readonly warnings: readonly string[]
}

/** A figure in words, with the digits that its error supports. */
export interface Worded {
  readonly text: string
  readonly range: string
}

export type Figure = Estimate & Judged & Worded

export interface Answers {
  readonly ruin: Figure
  readonly valueAtRisk: Figure
  readonly capital: Figure
  readonly premium: Figure
  readonly elasticities: Judged & { readonly rows: readonly (Elasticity & { readonly name: string })[] }
  readonly curve: Judged & { readonly points: readonly ProfilePoint[] }
}

export interface Claims {
  readonly file: File
  readonly exposure?: File | undefined
  /** The options of the fit, as they were typed. */
  readonly entries: Readonly<Record<string, string>>
}

type Task<Input, Output> = { readonly input: Input; readonly output: Output }

export type Tasks = { readonly [K in Exclude<keyof Answers, 'curve'>]: Task<Question, Answers[K]> } & {
  readonly curve: Task<Question & { readonly needed: number | undefined }, Answers['curve']>
  readonly open: Task<Source, Scenario>
  /** With no value, the entry is removed. */
  readonly change: Task<{ scenario: Scenario; path: string; value: number | undefined }, Scenario>
  readonly solve: Task<Question & { readonly path: string }, Figure>
  readonly fit: Task<Claims, FitResult>
  readonly yaml: Task<Source, string>
  readonly report: Task<Question & { readonly title: string }, string>
}

export type TaskName = keyof Tasks
export type Input<K extends TaskName> = Tasks[K]['input']
export type Output<K extends TaskName> = Tasks[K]['output']

export type Outcome<A> = { readonly result: A } | { readonly failure: Failure }
export type Request<K extends TaskName = TaskName> = { readonly name: K; readonly input: Input<K> }
export type Reply = Outcome<Output<TaskName>> | { readonly soFar: Worded }

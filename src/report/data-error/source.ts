import type { Model } from '../../../models/model.js'

/** The derivatives of log ψ by these parameters of a model. Their standard errors say how well each must be known. */
export type Slopes = (
  model: Model,
  paths: readonly string[],
  errors: readonly number[],
) => Promise<readonly number[]>

export interface Effect {
  /** The standard deviation that the source gives log ψ, to first order. */
  readonly spread: number
  /** The model with the source `deviate` standard deviations towards ruin. */
  readonly shift: (deviate: number, model: Model) => Model
}

/** A part of the model that was estimated from data, independently of the other parts. */
export interface Source {
  readonly name: 'claimRate' | 'fittedLaw' | 'sample'
  readonly effectOn: (model: Model, slopes: Slopes) => Promise<Effect>
}

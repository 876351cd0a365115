/** A Poisson functional at an intensity λ. What is estimated is its mean, f(λ). */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { decode } from '../codecs/combinators.js'
import { type Failure, failure } from '../failure.js'
import { brief, unknownName } from '../wording.js'
import type { PoissonFunctional } from './functional.js'
import { type GeometrySpec, Intensity } from './spec.js'

export interface SpatialModel {
  readonly intensity: number
  readonly functional: PoissonFunctional
  /** The plain data of a geometric model, or the URL of a user's module. A worker rebuilds the functional from either. */
  readonly spec?: GeometrySpec | undefined
  readonly module?: string | undefined
  /** What the mean is, in words. */
  readonly quantity: string
  /** The functional is 0 or 1. */
  readonly isEvent: boolean
  /** The intensity must stay below it. It is infinite unless the functional needs a finite cluster. */
  readonly critical: number
  /** About how many steps one evaluation takes. */
  work(intensity: number): number
  /** What reading its files brought up. Every result repeats these. */
  readonly warnings: readonly string[]
}

function percolates({ critical, spec }: SpatialModel, intensity: number): string {
  const whose = spec?.radius?.law === 'constant' ? '' : ' of equal grains with this mean volume'
  return `expected a number below the percolation threshold${whose} (${brief(critical)}), found ${intensity}: beyond the critical intensity, the origin's cluster may be infinite`
}

/** The model at another intensity. `key` names that in a message. */
export const atIntensity =
  (intensity: number, key = 'intensity') =>
  (model: SpatialModel): E.Either<Failure, SpatialModel> =>
    pipe(
      decode(Intensity, key)(intensity),
      E.filterOrElse(
        () => intensity < model.critical,
        () => failure('input', `${key}: ${percolates(model, intensity)}`),
      ),
      E.map(() => ({ ...model, intensity, spec: model.spec && { ...model.spec, intensity } })),
    )

/** The intensity is a spatial model's one parameter. */
export const findIntensity = (path: string): E.Either<Failure, string> =>
  path === 'intensity'
    ? E.right(path)
    : E.left(failure('input', unknownName('parameter', path, ['intensity'])))

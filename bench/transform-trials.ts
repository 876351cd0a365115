/** Seeded trials of the transform's bounds, each against a reference. */
import * as E from 'fp-ts/lib/Either.js'
import { orThrow } from '../models/failure.js'
import { type Model, parseModel } from '../models/model.js'
import { moved, parameters } from '../models/parameters.js'
import { stream } from '../models/random/stream.js'
import { reachOf } from '../models/tangent.js'
import { type Bounded, combination, halfWidth } from '../sensitivity/core/method.js'
import { choose } from '../sensitivity/methods.js'
import { areAccurate } from '../sensitivity/core/precision.js'
import { type Derivative, derivativeBy } from '../sensitivity/core/question.js'
import { bookAt, capitalFor, evenly, logEvenly, oneOf } from './random-books.js'
import { finerSolution } from './finer-solution.js'

export interface BoundsTrial {
  readonly model: Model
  /** ψ, then any derivatives. */
  readonly found: readonly Bounded[]
  readonly reference: readonly Bounded[]
  /** To the default 0.5 %. */
  readonly accurate: readonly boolean[]
}

const STEP = 1e-3
const STENCILS = [
  [-1 / 60, 3 / 20, -3 / 4, 3 / 4, -3 / 20, 1 / 60],
  [0, 1 / 12, -2 / 3, 2 / 3, -1 / 12, 0],
]

function solveBy(method: string, model: Model, derivatives: readonly Derivative[]): readonly Bounded[] {
  const { plan } = orThrow(choose(method, model, { derivatives, relError: 0.005 }))
  return plan.kind === 'solved' ? plan.solve() : []
}

const gradientOf = (model: Model): Derivative[] =>
  parameters(model)
    .map(({ path }) => orThrow(derivativeBy(model, 1)(path)))
    .filter((derivative) => E.isRight(choose('transform', model, { derivatives: [derivative], relError: 1 })))

function trial(
  model: Model,
  derivatives: readonly Derivative[],
  reference: (psi: number) => readonly Bounded[],
): BoundsTrial {
  const found = solveBy('transform', model, derivatives)
  const accurate = areAccurate(found, { derivatives, relError: 0.005 })
  return { model, found, accurate, reference: reference(found[0].high) }
}

/**
 * A random book and its whole gradient, against a finer inversion of so many terms. That does not look for ripples, so
 * where the two differ, one of six times the terms decides.
 */
export function againstFiner(seed: string, index: number, terms: number): BoundsTrial {
  const model = bookAt(seed, index, { claims: [1e-3, 1e8], psi: [1e-12, 0.3], endless: 0.2 })
  const derivatives = gradientOf(model)
  const against = (count: number): BoundsTrial =>
    trial(model, derivatives, (psi) => finerSolution(model, derivatives, psi, count))
  const first = against(terms)
  return missesOf(first).every((miss) => miss <= 1) ? first : against(6 * terms)
}

/** The same books' gradients, against differences of the finer ψ. These share no derivative of a law with the solver. */
export function againstDifferences(seed: string, index: number, terms: number): BoundsTrial {
  const model = bookAt(seed, index, { claims: [1, 1e4], psi: [1e-5, 0.3], endless: 0.7 })
  const derivatives = gradientOf(model)
  const found = solveBy('transform', model, derivatives)
  const at = (there: Model): Bounded => finerSolution(there, [], found[0].high, terms)[0]
  const slopes = derivatives.map(({ parameter }, i) => {
    const step = STEP * Math.min(reachOf(model, parameter), found[0].value / Math.abs(found[i + 1].value))
    const values = [-3, -2, -1, 1, 2, 3].map((k) =>
      at(moved(model, parameter.path, parameter.value + k * step)),
    )
    const [sixth, fourth] = STENCILS.map((weights) =>
      combination(
        weights.map((weight) => weight / step),
        values,
      ),
    )
    const error = halfWidth(sixth) + 10 * Math.abs(sixth.value - fourth.value)
    return { value: sixth.value, low: sixth.value - error, high: sixth.value + error }
  })
  return trial(model, derivatives, () => [at(model), ...slopes])
}

const placed = (spec: object, psi: number): Model =>
  orThrow(parseModel({ ...spec, capital: capitalFor(orThrow(parseModel({ ...spec, capital: 1 })), psi) }))

/** Exponential claims with a horizon, or mixed ones with noise and none, against their formulas. */
export function againstFormula(seed: string, index: number): BoundsTrial {
  const random = stream(seed, index)
  const claimRate = logEvenly(random, 1e-3, 1e8)
  const exponential = (): object => ({ law: 'exponential', mean: logEvenly(random, 0.1, 10) })
  const spec =
    index % 2 === 0
      ? {
          claims: exponential(),
          horizon: 1,
          premium: { loading: evenly(random, -5, 10) / Math.sqrt(100 + claimRate) },
        }
      : {
          claims: { law: 'mixture', weights: [0.9, 0.1], components: [exponential(), exponential()] },
          premium: { loading: logEvenly(random, 0.01, 1) },
          volatility: oneOf(random, [0, Math.sqrt(claimRate)]),
        }
  const model = placed({ ...spec, claimRate }, logEvenly(random, 1e-12, 0.3))
  return trial(model, [], () => solveBy('exact', model, []))
}

/** Claims of a few whole sizes, where ψ has most kinks, against their formula. */
export function againstLattice(seed: string, index: number): BoundsTrial {
  const random = stream(seed, index)
  const values = Array.from({ length: oneOf(random, [1, 1, 2, 5]) }, () =>
    Math.ceil(logEvenly(random, 0.5, 6)),
  )
  const spec = {
    claimRate: logEvenly(random, 1e-3, 20),
    claims: { law: 'empirical', values },
    premium: { loading: evenly(random, -0.3, 0.5) },
    horizon: 1,
  }
  const near = placed(spec, logEvenly(random, 1e-12, 0.3))
  const model = index % 2 === 0 ? near : orThrow(parseModel({ ...spec, capital: Math.round(near.capital) }))
  return trial(model, [], () => solveBy('exact', model, []))
}

/** For each output, its distance from the reference over the half-widths of the two. The bounds hold where that is at most 1. */
export const missesOf = ({ found, reference }: BoundsTrial): number[] =>
  found.map(
    (one, i) => Math.abs(one.value - reference[i].value) / (halfWidth(one) + halfWidth(reference[i])) || 0,
  )

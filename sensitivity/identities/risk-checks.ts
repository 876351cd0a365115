/** Every check that applies to a risk model. */
import * as E from 'fp-ts/lib/Either.js'
import { has, isClassical } from '../../models/capabilities.js'
import { linesOf } from '../../models/book.js'
import { isMapping } from '../../models/codecs/combinators.js'
import { buildModel, isBounded, type Model, parseModel } from '../../models/model.js'
import { entriesOf, isParameter, parameters, rescaled } from '../../models/parameters.js'
import { interestOf } from '../../models/process/dynamics.js'
import type { Dimension } from '../../models/units.js'
import { isAtKink } from '../gradients/kinks.js'
import { METHODS } from '../methods.js'
import { type Derivative, derivativeBy } from '../core/question.js'
import { QUANTITIES } from '../quantities.js'
import type { Quantity } from '../quantities/quantity.js'
import { isTrivial } from '../solvers/degenerate.js'
import { agreement, type Check, compared, termOf } from './check.js'
import { classical } from './classical.js'
import { bestSimulation, type ByMethod, probeBy, referenceFor, renamed } from './probes.js'

/** Of a law with more parameters, only the first are differentiated by. */
const MOST_OF_A_KEY = 6

/** A method with a caveat is known to be biased. */
const UNBIASED = METHODS.filter(({ caveat }) => caveat === undefined)

function derivativesOf(model: Model, order: number): Derivative[] {
  const isSmooth = order === 1 && !isAtKink(model)
  return parameters(model)
    .filter(
      ({ part }, i, all) => all.slice(0, i).filter((other) => other.part === part).length < MOST_OF_A_KEY,
    )
    .filter(({ part }) => isSmooth || part === 'claimRate')
    .map(({ path }) => derivativeBy(model, order)(path))
    .flatMap((found) => (E.isRight(found) ? [found.right] : []))
}

/** Each method's run for as many of the derivatives as it gives. */
const runsFor = (model: Model, derivatives: readonly Derivative[]): ByMethod[] =>
  UNBIASED.flatMap(({ name }) => {
    const possible = derivatives.filter((one) => probeBy(name, model, [one]))
    return (possible.length > 0 && probeBy(name, model, possible)) || []
  })

/** A reference that is one of the runs is not made twice. */
function referenceAmong(
  runs: readonly ByMethod[],
  model: Model,
  derivatives: readonly Derivative[],
): ByMethod | undefined {
  const reference = referenceFor(model, derivatives)
  return runs.find(({ name }) => name === reference?.name) ?? reference ?? runs[0]
}

/*
 * ψ does not depend on the units of time or of money. Differentiating that by the unit gives
 *
 *   λ∂_λ + c∂_c + δ∂_δ + (σ/2)∂_σ = t∂_t + d∂_d   and   u∂_u + c∂_c + σ∂_σ + s∂_s = 0,
 *
 * applied to ψ, with δ the interest, t the horizon, d the settlement's time scale and s the claims' scale.
 */
/** A power of two, so that a reserve which lands exactly on 0 still does. */
const FACTOR = 16

/** The identity among derivatives, if the gradient has every number that the unit moves. No parameter scales a treaty's price. */
function differential(identity: string, unit: keyof Dimension, model: Model, gradient: ByMethod): Check[] {
  const entries = entriesOf(model).filter(({ dimension, takes }) => dimension[unit] !== 0 || takes)
  if (linesOf(model).some((line) => line.model.spec.reinsurance) || !entries.every(isParameter)) return []
  const terms = entries
    .map(({ path, value, dimension, isLogarithm }) => {
      const output = 1 + gradient.derivatives.findIndex(({ parameter }) => parameter.path === path)
      return termOf(gradient, output, dimension[unit] * (isLogarithm ? 1 : value))
    })
    .filter(({ weight }) => weight !== 0)
  if (terms.some(({ output }) => output === 0)) return []
  const [first, ...rest] = terms
  const found = rest.map((term) => ({ ...term, weight: -term.weight }))
  const subject = `the elasticities by ${gradient.method} cancel`
  return [{ identity, subject, found, expected: [first], unit: termOf(gradient) }]
}

function scaling(model: Model, psi: ByMethod, gradients: readonly ByMethod[]): Check[] {
  // A year is no free unit.
  return (has(model, 'noCalendar') ? (['time', 'money'] as const) : (['money'] as const)).flatMap((unit) => {
    const identity = `${unit} scaling`
    const converted = unit === 'time' ? rescaled(model, 1, FACTOR) : rescaled(model, FACTOR, 1)
    const other = bestSimulation(converted, [])
    const inOtherUnits = (probe: ByMethod): Check => ({
      identity,
      subject: `ψ: ${probe.method} in other units against ${psi.method}`,
      found: [termOf(renamed(identity, probe))],
      expected: [termOf(psi)],
    })
    return [
      ...(other ? [inOtherUnits(other)] : []),
      ...gradients.flatMap((gradient) => differential(identity, unit, model, gradient)),
    ]
  })
}

/** Ruin needs time, and comes no sooner for claims that are paid later, unless the premium falls as the reserve rises. */
function orderings(model: Model, psi: ByMethod): Check[] {
  const { premium } = model.spec
  const isRising = !model.dynamics.rule || (isMapping(premium) && 'interest' in premium)
  const without = (key: 'horizon' | 'settlement' | 'ruinAt', identity: string): Check[] => {
    if (model.spec[key] === undefined) return []
    const other = parseModel({ ...model.spec, [key]: undefined })
    const upper = E.isRight(other) && !isTrivial(other.right) && referenceFor(other.right, [])
    if (!upper) return []
    const [found, expected] = [[termOf(psi)], [termOf(renamed(identity, upper))]]
    return [{ identity, subject: `ψ is at most ψ with no ${key}`, found, expected, isBound: true }]
  }
  return [
    ...without('horizon', 'horizon'),
    ...(model.calendar.isYearEnd ? without('ruinAt', 'year ends') : []),
    ...(isRising ? without('settlement', 'delay') : []),
  ]
}

/** After this many times 1/δ, interest has multiplied a reserve by 160,000, and no ruin that a sample could show is left. */
const GROWN = 12
/** A longer path than this many claims is too slow for a check. */
const MOST_CLAIMS = 2000

/** Under a heavy tail no simulation runs for ever. One to a far horizon stands in. */
function forEver(model: Model, psi: ByMethod): Check[] {
  if (isBounded(model) || !['volterra', 'spitzer'].includes(psi.method)) return []
  const interest = interestOf(model) ?? 0
  const horizon = Math.min(GROWN / interest, MOST_CLAIMS / model.claimRate)
  const isBound = horizon < GROWN / interest || model.claims.mean === Infinity
  const far = bestSimulation(buildModel({ ...model.spec, horizon }), [])
  if (!far) return []
  const subject = `ψ up to a far horizon ${isBound ? 'is at most' : 'against'} ${psi.method}`
  return [
    { identity: 'horizon', subject, found: [termOf(renamed('far', far))], expected: [termOf(psi)], isBound },
  ]
}

/** Figures of the loss at the horizon, discounted sums, and their derivatives, simulated against solved. */
function ofTheLoss(model: Model, first: readonly Derivative[]): Check[] {
  const isWanted = ({ tail, accrual }: Quantity): unknown =>
    tail ?? (accrual && (model.discount > 0 || model.dynamics.barrier < Infinity))
  return QUANTITIES.filter((quantity) => isWanted(quantity) && !quantity.whyNot?.(model)).flatMap(
    (quantity) => {
      // A likelihood ratio times a tail with no variance has no error bar.
      const isWild =
        (quantity.tail?.figure === 'tailMean' || quantity.accrual !== undefined) &&
        (model.claims.tailIndex ?? Infinity) <= 2
      const slopes = isWild
        ? []
        : first.filter(({ parameter }) => quantity.accrual ?? parameter.part !== 'capital')
      return (slopes.length > 0 ? [[], slopes] : [[]]).flatMap((derivatives) => {
        const [solved, simulated] = ['transform', quantity.accrual ? 'crude' : 'cross-entropy']
          .map((name) => probeBy(name, model, derivatives, undefined, quantity))
          .map((probe) => probe && renamed(quantity.name, probe))
        return solved && simulated ? compared('agreement', simulated, solved, quantity.name) : []
      })
    },
  )
}

export function riskChecks(model: Model): Check[] {
  if (isTrivial(model))
    return model.dynamics.barrier < Infinity ? ofTheLoss(model, derivativesOf(model, 1)) : []
  const [first, second] = [derivativesOf(model, 1), derivativesOf(model, 2)]
  const [gradients, bends] = [runsFor(model, first), runsFor(model, second)]
  // A method that only says how to differentiate takes its ψ from one of the others.
  const values = UNBIASED.filter(
    ({ name, suits }) => suits || !gradients.some(({ method }) => method === name),
  ).flatMap(({ name }) => probeBy(name, model, []) ?? [])
  const psi = referenceAmong(values, model, [])
  if (!psi) return []
  return [
    ...agreement(values, psi),
    ...agreement(gradients, referenceAmong(gradients, model, first)),
    ...agreement(bends, referenceAmong(bends, model, second)),
    ...scaling(model, psi, gradients),
    ...(!isClassical(model) ? [] : classical(model, psi, values, gradients)),
    ...orderings(model, psi),
    ...forEver(model, psi),
    ...ofTheLoss(model, first),
  ]
}

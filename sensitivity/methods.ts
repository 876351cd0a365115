/** The list of methods, and the choice among them. */
import * as E from 'fp-ts/lib/Either.js'
import { has, whyLacking } from '../models/capabilities.js'
import { type Failure, failure } from '../models/failure.js'
import { isHeavy } from '../models/laws/law.js'
import { lazy } from '../models/lazy.js'
import { capabilitiesAsClaims } from '../models/levy/jumps.js'
import { hasHorizon, lossRatio, type Model } from '../models/model.js'
import { factorial } from '../models/numerics/combinatorics.js'
import type { Estimator } from './core/estimator.js'
import { type Bounded, LONGEST_PATH, type Method, type Plan, unless } from './core/method.js'
import { algorithmA } from './methods/algorithm-a.js'
import { algorithmB } from './methods/algorithm-b.js'
import { asmussenKroese } from './methods/asmussen-kroese.js'
import { crossEntropy } from './methods/cross-entropy.js'
import { exact } from './methods/exact.js'
import { finiteDifference } from './methods/finite-difference.js'
import { comparison, spitzer, volterra } from './methods/for-ever.js'
import { guided } from './methods/guided.js'
import { ladder } from './methods/ladder.js'
import { recursion } from './methods/recursion.js'
import { phantomRpa, phantomRpaDistinct, theorem7, virtualRpa } from './methods/rpa.js'
import { transform } from './methods/transform.js'
import { asmussenRubinstein, crude, tilt } from './methods/whole-path.js'
import { areAccurate, FEWEST_AT_HIGH_ORDER } from './core/precision.js'
import { isOfRuin, type Question } from './core/question.js'
import { ruin } from './quantities/ruin.js'
import { AGGREGATION_NEEDS } from './sampling/stand-in.js'
import { withJumpsAsClaims } from './sampling/levy.js'
import { isTrivial } from './solvers/degenerate.js'

/** `auto` takes the first that applies and suits. The order is that of variance × time in the benchmarks. */
export const METHODS: readonly Method[] = [
  exact,
  transform,
  ladder,
  recursion,
  volterra,
  spitzer,
  tilt,
  algorithmA,
  guided,
  crossEntropy,
  asmussenKroese,
  crude,
  algorithmB,
  asmussenRubinstein,
  virtualRpa,
  phantomRpa,
  phantomRpaDistinct,
  theorem7,
  finiteDifference,
  comparison,
]

export const METHOD_NAMES: readonly string[] = METHODS.map(({ name }) => name)

export interface Choice {
  readonly method: Method
  readonly plan: Plan
}

/** Narrows what `auto` may take. */
export type Filter = (choice: Choice) => boolean

/** A number of paths asks for a simulation, unless there is a formula. */
export const allowedWith =
  (paths: number | undefined): Filter =>
  ({ method, plan }) =>
    paths === undefined || plan.kind === 'simulated' || method === exact

const servesNot = (method: Method, { quantity = ruin }: Question): string | undefined =>
  quantity === ruin || method.serves?.(quantity) ? undefined : `it does not give ${quantity.symbol}`

/** What a simulator meets, since it is given Lévy losses as claims and noise. */
const asSimulated = (method: Method, model: Model): Model =>
  model.dynamics.levy && !method.isSolver ? { ...model, capabilities: capabilitiesAsClaims(model) } : model

/** Why the method is not for such a model or quantity at all. */
const whyNotFor = (method: Method, model: Model, question: Question): string | undefined =>
  servesNot(method, question) ?? whyLacking(asSimulated(method, model), method.requires)

export const planFor = (method: Method, model: Model, question: Question): E.Either<string, Plan> =>
  unless([whyNotFor(method, model, question)], () =>
    model.dynamics.levy && !method.isSolver
      ? withJumpsAsClaims(model, model.dynamics.levy, question, method.plan)
      : method.plan(model, question),
  )

/** A derivative of order n may rest on paths with n claims or heights, each worth n! times ψ in units of elasticity. */
function withSurprises(plan: Plan, { derivatives }: Question): Plan {
  if (plan.kind === 'solved') return plan
  const surprises = [
    plan.estimator.surprises?.[0] ?? 0,
    ...derivatives.map(({ order, scale }) => factorial(order) / scale ** order),
  ]
  const fewestPaths = derivatives.some(({ order }) => order > 1) ? FEWEST_AT_HIGH_ORDER : undefined
  return { ...plan, estimator: { ...plan.estimator, surprises, fewestPaths } }
}

const attempt = (method: Method, model: Model, question: Question): E.Either<string, Choice> =>
  E.map((plan: Plan) => ({ method, plan: withSurprises(plan, question) }))(planFor(method, model, question))

export const applicable = (model: Model, question: Question): string[] =>
  METHODS.filter((method) => E.isRight(attempt(method, model, question))).map(({ name }) => name)

/** What would make a model with too many claims for a path answerable. */
function adviceFor(model: Model): string {
  if (!hasHorizon(model) || model.claimRate * model.horizon <= LONGEST_PATH / 10) return ''
  const why = whyLacking(model, AGGREGATION_NEEDS)
  const aggregate = why
    ? `\nSo many claims need the small ones in aggregate, and that does not apply: ${why}. Without a delay or maxClaims, ψ is an upper bound.`
    : ''
  return lossRatio(model) < 1
    ? `${aggregate}\nψ with no horizon is an upper bound, and for so long a horizon usually a close one.`
    : aggregate
}

function automatic(
  model: Model,
  question: Question,
  allows: Filter,
  advises: boolean,
): E.Either<Failure, Choice> {
  const candidates = METHODS.filter((one) => one.suits && !whyNotFor(one, model, question)).map((method) => ({
    method,
    choice: lazy(() => attempt(method, model, question)),
  }))
  const allowed = ({ choice }: (typeof candidates)[number]): E.Either<string, Plan> =>
    E.flatMap(choice(), (found) => (allows(found) ? E.right(found.plan) : E.left('')))
  const suits = (one: (typeof candidates)[number]): boolean | undefined => {
    if (!model.dynamics.levy || one.method.isSolver)
      return one.method.suits?.(model, question, () => allowed(one))
    const plan = allowed(one)
    const simulated = E.isRight(plan) && plan.right.kind === 'simulated' && plan.right.standIn?.model
    return simulated && one.method.suits?.(simulated, question, () => plan)
  }
  const best =
    candidates.find((one) => suits(one) && E.isRight(allowed(one))) ??
    // Bounds that are wider than was asked for are better than no answer.
    candidates.find((one) => one.method.isSolver && one.method !== recursion && E.isRight(allowed(one)))
  const chosen = best?.choice()
  if (chosen && E.isRight(chosen)) return chosen
  if (!hasHorizon(model) && !has(model, 'noCalendar'))
    return E.left(
      failure(
        'method',
        'horizon: a model with mixing, a season, a trend, ruinAt: yearEnd or yearly treaty terms needs a horizon, in years. Give one, such as 1',
      ),
    )
  const reasons = candidates.flatMap(({ method, choice }) =>
    E.match(
      (why: string) => [`${method.name}: ${why}`],
      () => [],
    )(choice()),
  )
  const others = advises ? applicable(model, question) : []
  const hint = others.length > 0 ? `\nYou can ask by name for: ${others.join(', ')}` : ''
  return E.left(
    failure(
      'method',
      `no method can answer this without bias.\n  ${reasons.join('\n  ')}${hint}${adviceFor(model)}`,
    ),
  )
}

/** ψ and the derivatives by a formula, the transform or a solver for heavy tails, where one of them is accurate enough. */
export function solution(
  model: Model,
  question: Question,
  allows: Filter = () => true,
): readonly Bounded[] | undefined {
  for (const method of [exact, transform, ...(isHeavy(model.claims) ? [volterra, spitzer] : [])]) {
    const plan = planFor(method, model, question)
    if (E.isLeft(plan) || plan.right.kind !== 'solved' || !allows({ method, plan: plan.right })) continue
    const bounds = plan.right.solve()
    if (areAccurate(bounds, question).every(Boolean)) return bounds
  }
  return undefined
}

/**
 * The named method or `auto`'s choice. Certain ruin, and a model with no claims, are answered by formula whatever is named.
 * A refusal lists the methods that apply, which takes a plan of each, unless `advises` is false.
 */
export function choose(
  name: string,
  model: Model,
  question: Question,
  allows: Filter = () => true,
  advises = true,
): E.Either<Failure, Choice> {
  const why = question.quantity?.whyNot?.(model)
  if (why) return E.left(failure('input', `of: ${why}`))
  const isDecided = isOfRuin(question) && isTrivial(model)
  const method = isDecided ? exact : METHODS.find((candidate) => candidate.name === name)
  if (!method) return automatic(model, question, allows, advises)
  return E.mapLeft((reason: string) => {
    if (!advises) return failure('method', `method ${method.name} does not apply: ${reason}`)
    const others = isDecided ? [] : applicable(model, question)
    return failure(
      'method',
      `method ${method.name} does not apply: ${reason}. Methods that apply: ${others.join(', ') || 'none'}`,
    )
  })(attempt(method, model, question))
}

/** Where nothing can be simulated, the bounds on ψ that `auto` settles for, however wide. */
export function lastResort(model: Model, question: Question): Bounded | undefined {
  if (E.isRight(simulatorOf('auto', model, question))) return undefined
  const choice = choose('auto', model, question)
  return E.isRight(choice) && choice.right.plan.kind === 'solved' ? choice.right.plan.solve()[0] : undefined
}

/** The estimator of the named method, or of the simulation that `auto` would take. */
export const simulatorOf = (name: string, model: Model, question: Question): E.Either<Failure, Estimator> =>
  E.flatMap(
    choose(name, model, question, ({ plan }) => plan.kind === 'simulated'),
    ({ method, plan }) =>
      plan.kind === 'simulated'
        ? E.right(plan.estimator)
        : E.left(failure('method', `ψ is computed here by ${method.name}, so there is nothing to simulate`)),
  )

/** ψ by inverting its Laplace transform in the capital and in the horizon. The formulas are in ../solvers/transform. */
import { exists } from 'fp-ts/lib/Either.js'
import * as E from 'fp-ts/lib/Either.js'
import { EXPONENT, has, whyLacking } from '../../models/capabilities.js'
import type { Model } from '../../models/model.js'
import { type Method, type Plan, solved, unless } from '../core/method.js'
import { areAccurate } from '../core/precision.js'
import { isByClaimRate, isOfRuin, unsupported } from '../core/question.js'
import { ruin } from '../quantities/ruin.js'
import { isControlled } from '../sampling/controlled.js'
import { byDifferences } from '../solvers/book/slopes.js'
import { bookSolver, type Solver } from '../solvers/book/solver.js'
import { discounted } from '../solvers/transform/discounted.js'
import { byClaimRate } from '../solvers/transform/higher-order.js'
import { gradientSolver } from '../solvers/transform/ruin.js'

const ofLevy: Method['plan'] = (model, question) =>
  unless(
    [
      model.claimRate === 0 && !model.dynamics.levy && 'there are no claims',
      unsupported(question, (d) => d.order === 1 || (isByClaimRate(d) && !model.dynamics.levy)),
    ],
    () => {
      const { derivatives, relError } = question
      const first = derivatives.filter(({ order }) => order === 1)
      const solver = gradientSolver(model, first)
      if (!solver)
        return E.left('a break of the claim law appears or vanishes here, so the law has no derivative')
      return solved(() => {
        const [psi, ...slopes] = solver(relError)
        return [psi, ...derivatives.map((d) => slopes[first.indexOf(d)] ?? byClaimRate(model, d, relError))]
      })
    },
  )

/** A solved value is taken this far, whatever is asked for, so that a search sees no steps in it. */
const FINE = 1e-5

const ofBook: Method['plan'] = (model, question) =>
  unless([unsupported(question, ({ order }) => order === 1)], () =>
    E.map((solve: Solver) =>
      byDifferences(
        model,
        question,
        solve,
        isOfRuin(question) && !model.calendar.isYearEnd
          ? question.relError
          : Math.min(FINE, question.relError),
      ),
    )(bookSolver(model, question.quantity ?? ruin)),
  )

/** At no capital, Lévy losses leave an infinite slope by it. */
const isSteep = ({ dynamics, capital }: Model): boolean => dynamics.levy !== undefined && capital === 0

const ofDiscounted: Method['plan'] = (model, question) =>
  unless(
    [
      whyLacking(model, EXPONENT),
      unsupported(
        question,
        ({ order, tangent }) => order === 1 && !(isSteep(model) && tangent.capital !== 0),
      ),
    ],
    () =>
      E.right(
        byDifferences(
          model,
          question,
          (at, relError) => discounted(at, question.quantity?.accrual, relError),
          Math.min(FINE, question.relError),
        ),
      ),
  )

const plan: Method['plan'] = (model, question) => {
  if (isControlled(model, question.quantity)) return ofDiscounted(model, question)
  return isOfRuin(question) && has(model, 'noCalendar')
    ? unless([whyLacking(model, EXPONENT)], () => (isSteep(model) ? ofDiscounted : ofLevy)(model, question))
    : ofBook(model, question)
}

export const transform: Method = {
  name: 'transform',
  summary: 'inverts a Laplace transform numerically, with no simulation error',
  requires: [],
  serves: ({ tail, accrual }) => (tail ?? accrual) !== undefined,
  isSolver: true,
  suits: (_, question, plan) =>
    exists((found: Plan) => found.kind === 'solved' && areAccurate(found.solve(), question).every(Boolean))(
      plan(),
    ),
  plan,
}

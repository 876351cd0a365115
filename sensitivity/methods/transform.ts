/** ψ by inverting its Laplace transform in the capital and in the horizon. The formulas are in ../solvers/transform. */
import { exists } from 'fp-ts/lib/Either.js'
import * as E from 'fp-ts/lib/Either.js'
import { has, LEVY, whyLacking } from '../../models/capabilities.js'
import { type Method, type Plan, solved, unless } from '../core/method.js'
import { areAccurate } from '../core/precision.js'
import { isByClaimRate, isOfRuin, unsupported } from '../core/question.js'
import { ruin } from '../quantities/ruin.js'
import { solvedSlope } from '../solvers/book/slopes.js'
import { bookSolver } from '../solvers/book/solver.js'
import { byClaimRate } from '../solvers/transform/higher-order.js'
import { gradientSolver } from '../solvers/transform/ruin.js'

const ofLevy: Method['plan'] = (model, question) =>
  unless(
    [
      model.claimRate === 0 && 'there are no claims',
      unsupported(question, (d) => d.order === 1 || isByClaimRate(d)),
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
    E.flatMap(bookSolver(model, question.quantity ?? ruin), (solve) =>
      solved(() => {
        const { derivatives, relError } = question
        const centre = solve(
          model,
          isOfRuin(question) && !model.calendar.isYearEnd ? relError : Math.min(FINE, relError),
        )
        return [
          centre,
          ...derivatives.map((derivative) => solvedSlope(solve, model, centre, derivative, relError)),
        ]
      }),
    ),
  )

const plan: Method['plan'] = (model, question) =>
  isOfRuin(question) && has(model, 'independentClaims')
    ? unless([whyLacking(model, LEVY)], () => ofLevy(model, question))
    : ofBook(model, question)

export const transform: Method = {
  name: 'transform',
  summary: 'inverts a Laplace transform numerically, with no simulation error',
  requires: [],
  serves: ({ tail }) => tail !== undefined,
  suits: (_, question, plan) =>
    exists((found: Plan) => found.kind === 'solved' && areAccurate(found.solve(), question).every(Boolean))(
      plan(),
    ),
  plan,
}

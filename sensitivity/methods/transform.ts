/** ψ by inverting its Laplace transform in the capital and in the horizon. The formulas are in ../solvers/transform. */
import { exists } from 'fp-ts/lib/Either.js'
import * as E from 'fp-ts/lib/Either.js'
import { LEVY } from '../../models/capabilities.js'
import { type Method, type Plan, solved, unless } from '../core/method.js'
import { areAccurate } from '../core/precision.js'
import { isByClaimRate, unsupported } from '../core/question.js'
import { byClaimRate } from '../solvers/transform/higher-order.js'
import { gradientSolver } from '../solvers/transform/ruin.js'

const plan: Method['plan'] = (model, question) =>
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

export const transform: Method = {
  name: 'transform',
  summary: "inverts ψ's Laplace transform numerically, with no simulation error",
  requires: LEVY,
  suits: (_, question, plan) =>
    exists((found: Plan) => found.kind === 'solved' && areAccurate(found.solve(), question).every(Boolean))(
      plan(),
    ),
  plan,
}

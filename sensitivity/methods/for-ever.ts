/** The solvers of ψ with no horizon beyond a Lévy model. `auto` takes them for a heavy tail, which no tilt serves. */
import * as E from 'fp-ts/lib/Either.js'
import { classicalBut } from '../../models/capabilities.js'
import { isHeavy } from '../../models/laws/law.js'
import { isBounded, type Model } from '../../models/model.js'
import { type Bounded, type Method, NO_HORIZON_ONLY, solved, unless } from '../core/method.js'
import { unsupported } from '../core/question.js'
import { byDifferences, type Slope } from '../solvers/book/slopes.js'
import { boundOf } from '../solvers/for-ever/comparison.js'
import { spitzerRuin } from '../solvers/for-ever/spitzer.js'
import { volterraRuin, volterraSlope } from '../solvers/for-ever/volterra.js'

/** A value is taken this far, whatever is asked for, so that a search sees no steps in it. */
const FINE = 1e-3

const solving = (
  solve: (model: Model, relError: number) => Bounded,
  whyNot: (model: Model) => string | false,
  slope?: Slope,
): Pick<Method, 'isSolver' | 'suits' | 'plan'> => ({
  isSolver: true,
  suits: ({ claims }) => isHeavy(claims),
  plan: (model, question) =>
    unless(
      [isBounded(model) && NO_HORIZON_ONLY, whyNot(model), unsupported(question, ({ order }) => order === 1)],
      () => E.right(byDifferences(model, question, solve, Math.min(FINE, question.relError), slope)),
    ),
})

export const volterra: Method = {
  name: 'volterra',
  summary: 'solves the integral equation of a premium that depends on the reserve',
  requires: ['independentClaims', 'poissonArrivals', 'immediatePayment'],
  ...solving(
    volterraRuin,
    ({ dynamics }) => !dynamics.rule && 'it is for a premium that depends on the reserve',
    volterraSlope,
  ),
}

export const spitzer: Method = {
  name: 'spitzer',
  summary: "solves for the maximum of the claims' random walk, by Spitzer's identity on a lattice",
  requires: classicalBut('poissonArrivals'),
  ...solving(
    (model, relError) => spitzerRuin(model, model.dynamics.interarrivalTimes ?? model.claims, relError),
    ({ dynamics }) => !dynamics.interarrivalTimes && 'it is for renewal arrivals',
  ),
}

export const comparison: Method = {
  name: 'comparison',
  summary: 'bounds ψ by solved models that are surely safer and surely riskier',
  requires: ['independentClaims'],
  isSolver: true,
  suits: () => true,
  plan: (model, question) =>
    unless(
      [
        isBounded(model) && NO_HORIZON_ONLY,
        !isHeavy(model.claims) && 'it is for heavy tails',
        !model.dynamics.settlement &&
          !model.dynamics.interarrivalTimes &&
          'it is for a delay or renewal arrivals',
        unsupported(question, () => false),
      ],
      () =>
        solved(() => {
          const [low, high] = [boundOf(model, 'low'), boundOf(model, 'high')]
          return [{ value: (low + high) / 2, low, high }]
        }),
    ),
}

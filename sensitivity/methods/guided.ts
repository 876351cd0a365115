/** Paths that follow the solved ψ of the nearest Lévy model, with small claims in aggregate. See ../sampling/guided. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { type Method, simulated } from '../core/method.js'
import { withAnyGradient } from '../gradients/any-gradient.js'
import { guidedFor } from '../sampling/choice.js'

export const guided: Method = {
  name: 'guided',
  summary:
    'steers paths to ruin by the solved ψ of the nearest solvable model, so that it sees every way to ruin',
  requires: ['independentClaims'],
  suits: () => true,
  plan: (model, question) =>
    pipe(guidedFor(model, question), E.flatMap(withAnyGradient(model, question)), E.flatMap(simulated)),
}

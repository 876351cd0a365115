/** Paths that follow the solved ψ of the nearest Lévy model, with small claims in aggregate. See ../sampling/guided. */
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { type Method, simulated } from '../core/method.js'
import { withAnyGradient } from '../gradients/any-gradient.js'
import { guidedFor } from '../sampling/choice.js'
import { ITSELF, naming } from '../sampling/stand-in.js'

export const guided: Method = {
  name: 'guided',
  summary: 'steers paths to ruin by the ψ of the nearest model that can be solved',
  requires: ['independentClaims'],
  suits: () => true,
  plan: (model, question) =>
    E.flatMap(guidedFor(model, question), (functional) =>
      pipe(
        withAnyGradient(model, question)(functional),
        E.flatMap(simulated),
        E.map(naming(model, functional.standIn ?? ITSELF)),
      ),
    ),
}

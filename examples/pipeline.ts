// Load a model, calibrate its capital, and ask what moves ψ there.
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { calibrate, loadModel, sensitivity, toPromise, withParameter } from 'ruinwise'

const { capital, slopes } = await toPromise(
  pipe(
    loadModel('examples/motor.yaml'),
    TE.bindTo('model'),
    TE.bind('capital', ({ model }) => calibrate({ for: 'capital', target: 0.005 })(model)),
    TE.bind('slopes', ({ model, capital }) =>
      pipe(TE.fromEither(withParameter('capital', capital.value)(model)), TE.flatMap(sensitivity())),
    ),
  ),
)

console.log(`capital ${capital.value.toFixed(2)} ± ${capital.standardError.toFixed(2)}`)
for (const { parameter, elasticity } of slopes.derivatives)
  console.log(`elasticity by ${parameter}: ${elasticity.toFixed(1)}`)

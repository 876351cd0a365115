// An estimator and an optimiser, composed by hand: the premium at which ψ is 0.5 %.
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as R from 'ruinwise'

const target = 0.005
const model = await R.toPromise(R.loadModel('examples/motor.yaml'))

const oracle: R.Oracle = (premium, { size, iteration }) =>
  pipe(
    R.withParameter('premium', premium)(model),
    E.flatMap(R.ruinEstimator({ method: 'ladder', wrt: ['premium'] })),
    E.map(R.mapEstimator(2, ([psi, slope]) => [psi / target, slope / target])),
    TE.fromEither,
    TE.flatMap(R.simulate({ paths: size, seed: `step ${iteration}` })),
    TE.map(({ values: [ratio, slope], standardErrors: [standardError, slopeError] }) => ({
      value: ratio - 1,
      standardError,
      slope,
      slopeError,
    })),
  )

const optimiser = R.chain(R.newtonScaling, R.gain(R.decaying()), R.clipping(1), R.projection([6.5], [20]))
const root = await R.toPromise(R.robbinsMonro({ start: 8, tolerance: 0.002, optimiser })(oracle))

console.log(
  `premium ${root.value.toFixed(3)} ± ${root.standardError.toFixed(3)}, after ${root.trace.length} iterations`,
)

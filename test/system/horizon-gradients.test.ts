import { test } from 'vitest'
import { parameters } from '../../models/parameters.js'
import { forEach, heavyLaws, lightLaws, model, specOf, withHorizon } from '../support/models.js'
import { answers, expectNear } from '../support/statistics.js'

const finite = (claims) => withHorizon(specOf(claims))
const allOf = (spec) => parameters(model(spec)).map(({ path }) => path)

function expectGradient(method, spec, paths) {
  const wrt = allOf(spec)
  const truth = answers('transform', model(spec), { wrt })
  answers(method, model(spec), { wrt, paths }).forEach((estimate, i) =>
    expectNear(estimate, truth[i], 0.24, wrt[i - 1]),
  )
}

/** Within a long horizon ψ has all but stopped rising, and its slope is lost in the noise. */
const brief = (claims) => specOf(claims).map((spec) => ({ ...spec, horizon: 1.5 / spec.claimRate }))

test.each(['tilt', 'algorithm-a'])(
  "%s gives the transform's gradient, also where the law has edges or atoms",
  (method) =>
    forEach(lightLaws.slice(2).map(brief), 1, (spec) =>
      expectGradient(method, spec, spec.claims.law === 'mixture' ? 200_000 : 50_000),
    ),
)

test('so does Algorithm A for a heavy tail', () =>
  forEach([heavyLaws[1], heavyLaws[4]].map(finite), 1, (spec) => expectGradient('algorithm-a', spec, 20_000)))

// Ruin takes several claims, so high derivatives are large beside their noise.
test.each([
  [{ law: 'uniform', min: 0.5, max: 1.5 }, 6],
  [{ law: 'lognormal', meanlog: 0, sdlog: 0.3 }, 2.5],
])('perturbation analysis and the likelihood ratio give orders 1 to 3 for %j', (claims, capital) => {
  const steep = model({ claimRate: 1, claims, premium: 0.5, capital, horizon: 1 })
  for (const order of [1, 2, 3]) {
    const by = (method) =>
      answers(method, steep, { wrt: ['claimRate'], order, paths: [30_000, 120_000, 1_300_000][order - 1] })[1]
    const truth = by('transform')
    for (const method of ['asmussen-rubinstein', 'virtual-rpa', 'phantom-rpa', 'phantom-rpa-distinct'])
      expectNear(by(method), truth, 0.24, `${method} ${order}`)
  }
})

import { test } from 'vitest'
import { moved, parameters } from '../../models/parameters.js'
import {
  anyHeavy,
  anyLight,
  forEach,
  heavyLaws,
  lightLaws,
  model,
  specOf,
  withHorizon,
} from '../support/models.js'
import { answers, expectNear } from '../support/statistics.js'

const finite = (claims) => withHorizon(specOf(claims))
const allOf = (spec) => parameters(model(spec)).map(({ path }) => path)

test('the gradients of the tilt and of Algorithm A agree, also where the law has edges or atoms', () =>
  forEach(lightLaws.slice(2, -1).map(finite), 1, (spec) => {
    const wrt = allOf(spec)
    const tilted = answers('tilt', model(spec), { wrt, paths: 30_000 })
    answers('algorithm-a', model(spec), { wrt, paths: 30_000 }).forEach((estimate, i) =>
      expectNear(estimate, tilted[i], wrt[i - 1]),
    )
  }))

test("Algorithm A's gradient agrees with differences of its own ψ", () =>
  forEach([heavyLaws[1], heavyLaws[4]].map(finite), 1, (spec) => {
    const m = model(spec)
    const [, ...slopes] = answers('algorithm-a', m, { wrt: allOf(spec), paths: 20_000 })
    parameters(m).forEach(({ path, value }, i) => {
      const step = 0.04 * (path === 'claims.meanlog' ? 1 : value)
      const [below, above] = [-step, step].map(
        (change) => answers('algorithm-a', moved(m, path, value + change), { paths: 60_000 })[0],
      )
      const standardError = Math.hypot(below.standardError, above.standardError) / (2 * step)
      expectNear(slopes[i], { value: (above.value - below.value) / (2 * step), standardError }, path)
    })
  }))

test.each([1, 2, 3])('perturbation analysis and the likelihood ratio agree at order %i', (order) =>
  forEach([finite(anyHeavy), finite(anyLight)], 1, (spec) => {
    const by = (method) => answers(method, model(spec), { wrt: ['claimRate'], order, paths: 40_000 })[1]
    const ratio = by('asmussen-rubinstein')
    for (const method of ['virtual-rpa', 'phantom-rpa', 'phantom-rpa-distinct'])
      expectNear(by(method), ratio, method)
  }),
)

import { expect, test } from 'vitest'
import { stream } from '../../../models/random/stream.js'
import { meanOf, spreadOf } from '../../../sensitivity/fitting/condense.js'
import { scaledLaw } from '../../../models/laws/build.js'
import { ruinPaths } from '../../../sensitivity/sampling/ruin-paths.js'
import { law, model } from '../../support/models.js'
import { expectNear, expectRelative } from '../../support/statistics.js'
import { draw } from './portfolios.js'

function meanWithError(list) {
  const values = Float64Array.from(list)
  return { value: meanOf(values), standardError: spreadOf(values) / Math.sqrt(values.length) }
}

/** The time of ruin and the reserve just before it, among plain paths. */
function plainRuins({ claims, premium, capital, horizon }, paths) {
  const [random, sizes, ruins] = [stream('plain'), draw(claims, 2 * paths * horizon, 'sizes'), []]
  for (let i = 0, k = 0; i < paths; i++) {
    for (let time = 0, paid = 0; (time -= Math.log(random.uniform())) <= horizon;) {
      if ((paid += sizes[k++]) <= capital + premium * time) continue
      ruins.push({ time, reserve: capital + premium * time - paid + sizes[k - 1] })
      break
    }
  }
  return ruins
}

test.each([
  { law: 'gamma', shape: 2, scale: 0.5 },
  { law: 'pareto', shape: 2.5, scale: 1.5 },
])('paths under $law claims end in ruin, when and from where plain paths do', (claims) => {
  const spec = { claimRate: 1, claims, premium: 1.8, capital: 2, horizon: 8 }
  const { paths } = ruinPaths(model(spec), 800, 'paths')
  for (const path of paths) expect(path.findIndex(({ reserve }) => reserve < 0)).toBe(path.length - 1)
  const [drawn, plain] = [paths.map((path) => path.at(-2)), plainRuins(spec, 20_000)]
  for (const key of ['time', 'reserve'])
    expectNear(
      meanWithError(drawn.map((ruin) => ruin[key])),
      meanWithError(plain.map((ruin) => ruin[key])),
      0.2,
      key,
    )
})

test.each([
  { law: 'gamma', shape: 2, rate: 3, above: 1 },
  { law: 'lognormal', meanlog: 1, sdlog: 1 },
  { law: 'inverseGaussian', mean: 1, shape: 2 },
  { law: 'burr', shape1: 2, shape2: 2, rate: 2 },
  {
    law: 'phaseType',
    prob: [1, 0],
    rates: [
      [-2, 1],
      [0, -1],
    ],
  },
  {
    law: 'mixture',
    weights: [0.3, 0.3, 0.4],
    components: [
      { law: 'empirical', values: [1, 3] },
      { law: 'uniform', min: 1, max: 4 },
      { law: 'constant', value: 2 },
    ],
  },
])('larger claims scale the $law law', (claims) => {
  expectRelative(law(scaledLaw(claims, 3)).stopLoss(4.5), 3 * law(claims).stopLoss(1.5), 1e-9)
})

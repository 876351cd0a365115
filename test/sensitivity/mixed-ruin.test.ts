/** ψ at any time under one mixing factor. */
import { expect, test } from 'vitest'
import { mixedRuin } from '../../sensitivity/solvers/book/mixed-ruin.js'
import { solveLevy } from '../../sensitivity/solvers/nearest.js'
import { SMALL, TERMS, YEAR } from '../support/books.js'
import { model } from '../support/models.js'

const CV = 0.25

/** By the midpoint rule in the factor itself, whose gamma density has the shape 1/cv². */
function byQuadrature(spec) {
  const shape = CV ** -2
  let [sum, whole] = [0, 0]
  for (let factor = 0.05; factor < 3.5; factor += 0.1) {
    const density = factor ** (shape - 1) * Math.exp(-shape * factor)
    const given = model(spec)
    sum += density * solveLevy({ ...given, claimRate: factor * given.claimRate }, 1e-6)[0].value
    whole += density
  }
  return sum / whole
}

test.each([
  ['plain claims', { ...SMALL, ...YEAR }],
  ['claims under terms', { ...SMALL, ...TERMS, ...YEAR, capital: 5 }],
])('the bounds hold the mean over the factor, however little is asked for: %s', (_, spec) => {
  const [truth, mixed] = [byQuadrature(spec), model({ ...spec, mixing: { cv: CV } })]
  for (const relError of [0.1, 0.02, 1e-3]) {
    const { low, high } = mixedRuin(mixed, { cv: CV, persistent: false }, relError)
    expect(low).toBeLessThanOrEqual(truth)
    expect(high).toBeGreaterThanOrEqual(truth)
    expect((high - low) / 2).toBeLessThan(relError * truth)
  }
})

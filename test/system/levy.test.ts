/** Lévy losses: the transform against closed forms and limits, and the simulators against the transform. */
import { expect, test } from 'vitest'
import { jumpsBeyond } from '../../models/levy/measure.js'
import { isRuinCertain, parseModel } from '../../models/model.js'
import { integrate } from '../../models/numerics/quadrature.js'
import { logGamma } from '../../models/numerics/special.js'
import { moved, parameterAt, rescaled } from '../../models/parameters.js'
import { figures } from '../support/books.js'
import { model } from '../support/models.js'
import { answers, expectNear, expectRelative } from '../support/statistics.js'

const NO_CLAIMS = { claimRate: 0, claims: { law: 'exponential', mean: 1 }, premium: 1.3, capital: 3 }
const psi = (spec) => answers('transform', model(spec))[0].value
const ALL = ['levy.intensity', 'levy.index', 'levy.tempering']

test.each([1.2, 1.5, 1.9])("for stable losses of index %d, ψ is Mittag-Leffler's function", (index) => {
  const levy = { intensity: 0.5, index }
  const x = (1.3 * 3 ** (index - 1) * index * (index - 1)) / (0.5 * Math.exp(logGamma(2 - index)))
  let sum = 0
  for (let k = 0; k < 300; k++) sum += (-1) ** k * Math.exp(k * Math.log(x) - logGamma(1 + (index - 1) * k))
  expectRelative(psi({ ...NO_CLAIMS, levy }), sum, 1e-6)
})

test.each([undefined, 4])(
  'the gamma process is the limit of compound Poisson models, with a horizon of %s',
  (horizon) => {
    const limit = psi({ ...NO_CLAIMS, horizon, levy: { intensity: 2, index: 0, tempering: 2 } })
    const gaps = [0.01, 0.001].map(
      (shape) =>
        psi({ ...NO_CLAIMS, horizon, claimRate: 2 / shape, claims: { law: 'gamma', shape, rate: 2 } }) /
          limit -
        1,
    )
    expectRelative(gaps[0] / gaps[1], 10, 0.02)
  },
)

test.each([0, 0.5, 1.6])(
  'the large jumps of index %d have the tail and the mean of their density',
  (index) => {
    const law = jumpsBeyond({ index, tempering: 0.7 }, 0.2)
    const beyond = (x, of) => integrate((y) => of(y) * Math.exp(law.logDensity(y)), [x, 2 * x, 20, 90])
    for (const x of [0.2, 3, 9]) {
      expectRelative(
        Math.exp(law.logTail(x)),
        beyond(x, () => 1),
        1e-10,
      )
      expectRelative(
        law.stopLoss(x),
        beyond(x, (y) => y - x),
        1e-9,
      )
    }
  },
)

test.each([
  { intensity: 1, index: 0, tempering: 1 },
  { intensity: 0.3, index: 1.4, tempering: 0.2 },
])('the derivatives by %j are its differences, and ψ has no unit', (levy) => {
  const book = model({ ...NO_CLAIMS, claimRate: 0.2, horizon: 5, levy })
  answers('transform', book, { wrt: ALL })
    .slice(1)
    .forEach(({ value }, i) => {
      const at = (step) =>
        answers('transform', moved(book, ALL[i], parameterAt(book, ALL[i]).value + step))[0].value
      expectRelative(value, (at(1e-3) - at(-1e-3)) / 2e-3, 2e-4)
    })
  expectRelative(answers('transform', rescaled(book, 16, 4))[0].value, psi(book.spec), 1e-6)
})

const STABLE = { ...NO_CLAIMS, claimRate: 0.5, capital: 15, horizon: 4, levy: { intensity: 0.3, index: 1.5 } }
const TEMPERED = { ...NO_CLAIMS, horizon: 4, levy: { intensity: 0.4, index: 0.5, tempering: 0.5 } }

test.each([
  ['algorithm-a', STABLE, ['levy.intensity', 'claimRate'], 60_000],
  ['virtual-rpa', TEMPERED, ['levy.intensity'], 80_000],
  ['guided', TEMPERED, ALL, 55_000],
  ['tilt', { ...TEMPERED, horizon: undefined }, ['levy.intensity'], 6000],
])('%s agrees with the transform', (method, spec, wrt, paths) => {
  const truths = answers('transform', model(spec), { wrt })
  answers(method, model(spec), { wrt, paths }).forEach((found, i) =>
    expectNear(found, truths[i], i === 0 ? 0.06 : 0.3, wrt[i - 1]),
  )
})

test('Lévy losses count in the profit, in the loss and in a loading', () => {
  const spec = {
    ...NO_CLAIMS,
    horizon: 2,
    premium: { loading: 0.5 },
    levy: { intensity: 3, index: 0, tempering: 2 },
  }
  expect(figures('exact', spec, { of: 'profit' })[0].value).toBeCloseTo(1.5, 12)
  // The total is gamma of shape 6 and rate 2, whose 95 % quantile is a quarter of that of χ² with 12 degrees of freedom.
  expectNear(
    figures('cross-entropy', spec, { of: 'var', level: 0.95, paths: 10_000 })[0],
    21.02607 / 4 - 4.5,
    0.25,
  )
})

test('an infinite mean, or no capital against an index above 1, makes ruin certain', () => {
  const specs = [{ levy: { intensity: 1, index: 0.5 } }, { ...STABLE, capital: 0 }, STABLE]
  expect(specs.map((spec) => isRuinCertain(model({ ...NO_CLAIMS, ...spec })))).toEqual([true, true, false])
})

test.each([
  [{ intensity: 1, index: 1 }, /^levy\.index: /],
  [{ intensity: 1, index: 2 }, /^levy\.index: /],
  [{ intensity: 1, index: 0 }, /^levy\.tempering: .*infinite/],
])('refuses %j', (levy, message) => expect(parseModel({ ...NO_CLAIMS, levy }).left.message).toMatch(message))

test.each([0, 0.5, 0.95])('with no capital and an index of %d, ψ is the loss ratio', (index) => {
  const levy = { intensity: 0.03, index, tempering: 1 }
  const spec = { ...NO_CLAIMS, claimRate: 0.5, capital: 0, levy }
  expectRelative(psi(spec), (0.5 + 0.03 * Math.exp(logGamma(1 - index))) / 1.3, 1e-6)
  expect(() => answers('tilt', model(spec))).toThrow(/with no capital/)
})

test("with no capital, ψ of the gamma process up to a horizon is Takács's", () => {
  const spec = { ...NO_CLAIMS, capital: 0, horizon: 1, levy: { intensity: 1, index: 0, tempering: 1 } }
  // The losses are Exp(1), and the chance of survival is E(c − S)⁺/c.
  expectRelative(psi(spec), -Math.expm1(-1.3) / 1.3, 1e-5)
})

test('stable jumps that would overflow are not simulated', () => {
  const spec = { ...NO_CLAIMS, horizon: 1, levy: { intensity: 0.001, index: 0.001 } }
  expect(() => answers('crude', model(spec))).toThrow(/overflow/)
})

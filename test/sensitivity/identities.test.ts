import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import { expect, test } from 'vitest'
import { tail } from '../../models/laws/law.js'
import { lundbergTilt } from '../../models/lundberg.js'
import { lossRatio } from '../../models/model.js'
import { moved } from '../../models/parameters.js'
import { integrate } from '../../models/numerics/quadrature.js'
import { approximations } from '../../sensitivity/approximations.js'
import { bounds } from '../../sensitivity/methods/recursion.js'
import { PathValue } from '../../sensitivity/sampling/functional.js'
import { pathEstimator } from '../../sensitivity/sampling/path-estimator.js'
import { tiltedRuin, walk } from '../../sensitivity/sampling/tilt/classical.js'
import { anyLight, between, forEach, lightLaws, model, phaseTypeLaw, specOf } from '../support/models.js'
import { answers, expectNear, expectRelative, readingOf } from '../support/statistics.js'

const light = specOf(anyLight)

test('with no capital, ψ is the loss ratio', () =>
  forEach(lightLaws.map(specOf), 1, (spec) => {
    const broke = model({ ...spec, capital: 0 })
    for (const method of ['ladder', 'tilt'])
      expectNear(answers(method, broke)[0], lossRatio(broke), 0.02, method)
  }))

test("Lundberg's bound holds", () =>
  forEach([light], 30, (spec) =>
    expect(bounds(model(spec), 1024).high).toBeLessThan(approximations(model(spec)).lundbergBound),
  ))

test('cψ′(u) = λ(ψ(u) − Eψ(u − Z))', () =>
  forEach([specOf(phaseTypeLaw)], 3, (spec) => {
    const m = model(spec)
    const psi = (capital) => answers('exact', moved(m, 'capital', capital))[0].value
    const after =
      tail(m.claims, m.capital) +
      integrate((z) => psi(m.capital - z) * Math.exp(m.claims.logDensity(z)), [0, m.capital])
    const truth = (m.claimRate / m.premium) * (psi(m.capital) - after)
    expectRelative(answers('exact', m, { wrt: ['capital'] })[1].value, truth, 1e-10)
    expectNear(answers('ladder', m, { wrt: ['capital'], paths: 4000 })[1], truth, 0.02)
  }))

test('time scaling: λ∂ψ/∂λ by one method cancels c∂ψ/∂c by another', () =>
  forEach([light], 6, (spec) => {
    const [, byRate] = answers('virtual-rpa', model(spec), { wrt: ['claimRate'] })
    const [, byPremium] = answers('ladder', model(spec), { wrt: ['premium'] })
    const ratio = spec.premium / spec.claimRate
    expectNear(
      byRate,
      { value: -ratio * byPremium.value, standardError: ratio * byPremium.standardError },
      0.09,
    )
  }))

test('money scaling: the elasticities by capital, premium and claim size add up to 0', () =>
  forEach(
    [specOf(fc.record({ law: fc.constant('weibull'), shape: between(0.5, 3), scale: between(0.5, 2) }))],
    6,
    (spec) => {
      const values = [spec.capital, spec.premium, spec.claims.scale]
      const slopes = answers('auto', model(spec), {
        wrt: ['capital', 'premium', 'claims.scale'],
        paths: 10_000,
      }).slice(1)
      const [capital, premium, size] = slopes.map(({ value, standardError }, i) => ({
        value: values[i] * value,
        standardError: values[i] * standardError,
      }))
      // The three share their paths, so their errors may add.
      const standardError = capital.standardError + premium.standardError + size.standardError
      expectNear({ value: -capital.value - premium.value, standardError }, size.value, 0.07)
    },
  ))

test('virtual and phantom perturbations agree (Mecke)', () =>
  forEach([light], 6, (spec) => {
    const [virtual, phantom] = ['virtual-rpa', 'phantom-rpa'].map(
      (method) => answers(method, model(spec), { wrt: ['claimRate'] })[1],
    )
    expectNear(virtual, phantom, 0.12)
  }))

test('the likelihood ratio of the tilt has mean 1', () =>
  forEach([light], 8, (spec) => {
    const m = model({ ...spec, horizon: 2 / spec.claimRate })
    const tilt = E.getOrElse(() => undefined)(lundbergTilt(m))
    const whole = new PathValue()
    const write = ({ path }, row) => {
      walk({ ...m, capital: Infinity }, path.replay(), whole)
      row[0] = Math.exp(-tilt.theta * (whole.paid - m.premium * m.horizon))
    }
    const { values, standardErrors } = readingOf(
      pathEstimator(tiltedRuin(m, tilt).right, { outputs: 1, controls: 0, replays: 1, write }),
      40_000,
    )
    expectNear({ value: values[1], standardError: standardErrors[1] }, 1, 0.07)
  }))

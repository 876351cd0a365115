import { expect, test } from 'vitest'
import { normalTailInverse } from '../../models/numerics/special.js'
import { parameters } from '../../models/parameters.js'
import { stream } from '../../models/random/stream.js'
import { slopeByFirstClaim, slopeByRecursion } from '../../sensitivity/identities/probes.js'
import { termOf } from '../../sensitivity/identities/check.js'
import { scaledLaw } from '../../models/laws/build.js'
import { judge } from '../../sensitivity/identities/verdict.js'
import {
  CONSTANT,
  exponentialLaw,
  forEach,
  heavyLaws,
  law,
  lightLaws,
  model,
  specOf,
} from '../support/models.js'
import { answers, expectNear, expectRelative, questionOf } from '../support/statistics.js'

const random = stream('verdicts')
const [noisy, one] = [{ name: 'noisy' }, { name: 'one' }]
const CHECK = { identity: '', subject: '', found: [termOf(noisy)], expected: [termOf(one)] }

/** A normal estimate of 1 + bias, whose true error is `spread` times what it states. */
function judged(
  { bias = 0, error = 0.01, spread = 1, isReliable = true, slack = 0, isBound = false },
  falseAlarm = 1e-5,
) {
  const noise = { 1: normalTailInverse(random.uniform()), 4: normalTailInverse(random.uniform()) }
  const measure = async (probe, times) => {
    const standardError = error / Math.sqrt(times)
    const value = 1 + bias + spread * standardError * noise[times]
    const output = probe === one ? { value: 1, standardError: 0, slack } : { value, standardError, slack: 0 }
    return { outputs: [output], correlation: [[1]], isReliable }
  }
  return judge({ ...CHECK, isBound }, measure, falseAlarm)
}

async function shareFailing(setting, count = 2000) {
  let failed = 0
  for (let i = 0; i < count; i++) failed += Number((await judged(setting)).verdict === 'fail')
  return failed / count
}

test('a bias of the size called detectable is found nine times in ten', async () => {
  const { detectable } = await judged({ spread: 0 })
  expectNear(
    { value: await shareFailing({ bias: detectable }), standardError: Math.sqrt(0.09 / 2000) },
    0.9,
    0.05,
  )
})

test('a true check does not fail, even if its error bar is a third too short', async () =>
  expect(await shareFailing({ spread: 1.5 }, 4000)).toBeLessThan(1e-3))

test.each([
  [{ bias: 0.2 }, 'fail'],
  [{ bias: 0.2, error: 0 }, 'fail'],
  [{ bias: NaN }, 'fail'],
  [{ bias: 0.2, slack: 0.25 }, 'pass'],
  [{ bias: -0.2, isBound: true }, 'pass'],
  [{ bias: 0.2, isBound: true }, 'fail'],
  [{ bias: 0.2, isReliable: false }, 'inconclusive'],
  [{ error: 0.5 }, 'inconclusive'],
])('%o gives %s', async (setting, verdict) => expect((await judged(setting)).verdict).toBe(verdict))

test("the recursion's slopes lie within their slack of the formula's, and the slack is small", () =>
  forEach([specOf(exponentialLaw)], 2, (spec) => {
    const m = model(spec)
    const wrt = parameters(m)
      .map(({ path }) => path)
      .filter((path) => !path.startsWith('claims'))
    const truths = answers('exact', m, { wrt }).slice(1)
    const slopes = [
      ...questionOf(m, wrt).derivatives.map((one) => slopeByRecursion(m, one)),
      slopeByFirstClaim(m),
    ]
    slopes.forEach(({ value, slack }, i) => {
      expect(Math.abs(value - (truths[i] ?? truths[wrt.indexOf('capital')]).value)).toBeLessThan(slack)
      expect(slack).toBeLessThan(0.02 * Math.abs(value))
    })
  }))

test('at a kink, the slack reaches the slopes on both sides', () => {
  const m = model({ ...CONSTANT, capital: 1 })
  const { value, slack } = slopeByRecursion(m, questionOf(m, ['capital']).derivatives[0])
  const before = -0.25 * Math.exp(0.5)
  for (const side of [before, before + 0.25]) expect(Math.abs(value - side)).toBeLessThan(slack)
})

test('every law can be put in other units', () =>
  forEach([...lightLaws, ...heavyLaws], 2, (spec) => {
    const [before, after] = [law(spec), law(scaledLaw(spec, 3))]
    expectRelative(after.stopLoss(1.5 * before.mean), 3 * before.stopLoss(before.mean / 2), 1e-8)
  }))

/** Books through the public functions and the command line. */
import { expect, test } from 'vitest'
import {
  calibrate,
  estimate,
  loadModel,
  losses,
  optimize,
  parseModel,
  ruinDeficit,
  toPromise,
} from '../../src/index.js'
import { ruinwise } from '../support/command.js'
import { model } from '../support/models.js'
import { expectNear, expectRelative } from '../support/statistics.js'

const run = (task, options, spec) => toPromise(task({ threads: 1, ...options })(model(spec)))

const MOTOR = {
  claimRate: 30,
  claims: { law: 'gamma', mean: 1, cv: 2 },
  premium: { loading: 0.3 },
  mixing: { cv: 0.2 },
}
const FIRE = {
  claimRate: 2,
  claims: { law: 'exponential', mean: 10 },
  premium: 28,
  reinsurance: { retention: 15, loading: 0.5 },
}
const GROUP = {
  capital: 30,
  horizon: 1,
  ruinAt: 'yearEnd',
  mixing: { cv: 0.1 },
  lines: { motor: MOTOR, fire: FIRE },
}
const ONE = { ...MOTOR, capital: 30, horizon: 1 }

test('allocations add up to the whole, and each is the derivative by a factor on its line', async () => {
  const { net, lines, diversification } = await run(losses, {}, GROUP)
  expectRelative(lines.motor.allocation.value + lines.fire.allocation.value, net.tvar.value, 1e-6)
  expectRelative(
    diversification.value,
    lines.motor.net.tvar.value + lines.fire.net.tvar.value - net.tvar.value,
    1e-9,
  )
  const tvarAt = async (mean) =>
    (
      await run(
        losses,
        { relError: 1e-7 },
        { ...GROUP, lines: { fire: FIRE, motor: { ...MOTOR, claims: { ...MOTOR.claims, mean } } } },
      )
    ).net.tvar.value
  expectRelative(((await tvarAt(1.005)) - (await tvarAt(0.995))) / 0.01, lines.motor.allocation.value, 1e-3)
})

test('gross, ceded and net claims have the moments of their closed forms', async () => {
  const { gross, ceded, net, lines } = await run(losses, {}, GROUP)
  const beyond = 2 * Math.exp(-1.5)
  expectRelative(ceded.mean.value, 10 * beyond, 1e-9)
  expectRelative(ceded.standardDeviation.value ** 2, 200 * beyond + 0.01 * (10 * beyond) ** 2, 1e-9)
  expectRelative(net.mean.value + ceded.mean.value, gross.mean.value, 1e-9)
  expectRelative(gross.standardDeviation.value ** 2, 150 + 400 + 0.04 * 1.01 * 900 + 0.01 * 2500, 1e-9)
  expect(lines.motor.ceded.tvar.value).toBe(0)
  // What is ceded is exponential too.
  const same = await run(
    losses,
    {},
    { ...FIRE, claimRate: beyond, reinsurance: null, mixing: GROUP.mixing, capital: 0 },
  )
  expectRelative(ceded.var.value, same.gross.var.value, 1e-4)
})

test('a figure that is infinite is null', async () => {
  const by = async (shape) =>
    (await run(losses, {}, { ...ONE, premium: 1, claims: { law: 'pareto', shape, scale: 1 } })).net
  expect(await by(0.9)).toMatchObject({
    mean: null,
    standardDeviation: null,
    tvar: null,
    var: { converged: true },
  })
  expect(await by(1.9)).toMatchObject({ standardDeviation: null, tvar: { converged: true } })
  const second = 2 / (1.1 * 0.1)
  expectRelative((await by(2.1)).standardDeviation.value ** 2, 30 * second + 0.04 * (30 / 1.1) ** 2, 1e-8)
})

test('the premium of several lines is scaled by one factor, and Robbins-Monro finds what the transform does', async () => {
  const options = { for: 'premium', of: 'var', target: 25 }
  const [solved, iterated] = [
    await run(calibrate, options, GROUP),
    await run(calibrate, { ...options, method: 'robbins-monro', relError: 0.01 }, GROUP),
  ]
  const factor = solved.value / (39 + 28)
  const lines = { motor: { ...MOTOR, premium: 39 * factor }, fire: { ...FIRE, premium: 28 * factor } }
  expectRelative((await run(estimate, { of: 'var' }, { ...GROUP, lines })).value, 25, 1e-4)
  expectNear(iterated, solved.value, 0.05)
})

test('the most profit for a target lies where the target binds', async () => {
  const [path, target] = ['lines.fire.reinsurance.retention', 0.035]
  const best = await run(optimize, { vary: { [path]: [12, 60] }, maximize: 'profit', target }, GROUP)
  const retention = best.solution[path]
  expectRelative(best.achieved.value, target, 1e-3)
  expectRelative(best.objective.value, 9 + 8 - 0.5 * 20 * Math.exp(-retention / 10), 1e-4)
  const free = await run(optimize, { vary: { [path]: [12, 60] }, maximize: 'profit' }, GROUP)
  expect(free.solution[path]).toBe(60)
  expectRelative(free.objective.value, 9 + 8 - 10 * Math.exp(-6), 1e-9)
})

// A tiny delay changes nothing, but leaves only simulation.
const DELAYED = { settlement: { pattern: 'linear', duration: 1e-6 } }

test.each([
  ['binds', 0.004],
  ['does not bind', 0.5],
])('a simulated objective finds the solved optimum, where the target %s', async (_, target) => {
  const spec = { ...FIRE, premium: 45, capital: 30, horizon: 1, reinsurance: { retention: 15, loading: 1.5 } }
  const options = { vary: { 'reinsurance.retention': [8, 60] }, minimize: 'tvar', level: 0.7, target }
  const solved = await run(optimize, options, spec)
  const simulated = await run(optimize, { ...options, relError: 0.02 }, { ...spec, ...DELAYED })
  expect(solved.multiplier.value > 0).toBe(target < 0.5)
  expectNear(simulated.parameters[0], solved.parameters[0].value, 0.3)
  expectNear(simulated.objective, solved.objective.value, 0.15)
})

test('simulated losses agree with solved ones, line by line', async () => {
  const group = {
    ...GROUP,
    lines: { motor: MOTOR, fire: { ...FIRE, claims: { law: 'pareto', shape: 2.3, scale: 13 } } },
  }
  const [solved, simulated] = [await run(losses, {}, group), await run(losses, { paths: 45_000 }, group)]
  for (const pick of [(all) => all, (all) => all.lines.fire])
    for (const basis of ['gross', 'ceded', 'net'])
      for (const key of ['standardDeviation', 'var', 'tvar'])
        expectNear(pick(simulated)[basis][key], pick(solved)[basis][key].value, 0.1, `${basis} ${key}`)
  for (const name of ['motor', 'fire'])
    expectNear(simulated.lines[name].allocation, solved.lines[name].allocation.value, 0.1, name)
  expectRelative(
    simulated.lines.motor.allocation.value + simulated.lines.fire.allocation.value,
    simulated.net.tvar.value,
    1e-9,
  )
})

test('renewal arrivals have losses too', async () => {
  const spec = { ...FIRE, capital: 0 }
  const solved = await run(losses, {}, spec)
  const renewal = { ...spec, claimRate: null, arrivals: { law: 'exponential', rate: 2 } }
  const simulated = await run(losses, { relError: 0.02 }, renewal)
  for (const key of ['mean', 'standardDeviation', 'var', 'tvar'])
    expectNear(simulated.ceded[key], solved.ceded[key].value, 0.1, key)
})

test('a simulated value at risk has the same bits on two threads', async () => {
  const options = { of: 'var', level: 0.9, paths: 150_000 }
  const [one, two] = [
    await run(estimate, options, GROUP),
    await run(estimate, { ...options, threads: 2 }, GROUP),
  ]
  expect([two.value, two.standardError]).toEqual([one.value, one.standardError])
})

test('a loading goes with interest', async () => {
  const [loaded, inMoney] = [
    { loading: 0.3, interest: 0.1 },
    { rate: 39, interest: 0.1 },
  ].map((premium) => run(estimate, { paths: 500 }, { ...ONE, premium }))
  expect((await loaded).value).toBe((await inMoney).value)
})

test('a line may keep its claims in a file', async () => {
  const claims = { law: 'empirical', file: 'examples/fire-claims.csv', column: 'Loss' }
  const { spec } = await toPromise(loadModel({ ...GROUP, lines: { fire: { ...MOTOR, claims } } }))
  expect(spec.lines.fire.claims.values).toHaveLength(789)
})

test.each([
  [{ ...GROUP, season: [1, 2] }, /^season: with lines/],
  [{ ...GROUP, lines: { a: { ...MOTOR, capital: 3 } } }, /^lines\.a: unknown key "capital"/],
  [{ ...GROUP, lines: { 'a.b': MOTOR } }, /^lines: a name/],
  [
    { ...GROUP, lines: { a: { ...MOTOR, expenses: { fixed: 40 } } } },
    /^lines\.a\.expenses\.fixed: .*no premium/,
  ],
  [{ ...ONE, season: [0, 0] }, /^season: .*all are 0/],
  [
    { ...ONE, claims: { law: 'constant', value: 1 }, policy: { deductible: 1 } },
    /^policy\.deductible: no loss/,
  ],
  [{ ...ONE, claimRate: null, arrivals: FIRE.claims }, /^mixing: .*Poisson/],
  [{ ...ONE, horizon: 365 }, /^horizon: .*years/],
])('bad input is refused with its path: %#', (spec, message) => {
  expect(parseModel(spec).left.message).toMatch(message)
})

test('nothing answers as if the calendar were not there', async () => {
  await expect(run(estimate, {}, { ...ONE, horizon: undefined, premium: 1 })).rejects.toThrow(
    /needs a horizon/,
  )
  await expect(run(estimate, { method: 'guided' }, ONE)).rejects.toThrow(/no mixing/)
  await expect(run(ruinDeficit, { deficits: [1] }, ONE)).rejects.toThrow(/no mixing/)
})

test('the terminal groups thousands, and with --json a failure is JSON too', () => {
  expect(ruinwise(['losses', 'examples/two-lines.yaml']).stdout).toMatch(/gross +54,905,000/)
  for (const flag of ['--of=vat', '--off']) {
    const { status, stdout } = ruinwise(['estimate', 'examples/two-lines.yaml', flag, '--json'])
    expect([status, JSON.parse(stdout).error.kind]).toEqual([2, 'input'])
  }
})

test("a batch varies a line's parameter", () => {
  const flags = [
    '--of',
    'var',
    '--level',
    '0.99',
    '--grid',
    'lines.motor.mixing.cv=0.05,0.1',
    '--threads',
    '1',
  ]
  const { status, stdout } = ruinwise(['batch', 'estimate', 'examples/two-lines.yaml', ...flags])
  expect(status).toBe(0)
  expect(new Set(stdout.match(/"value":[^,]+/g)).size).toBe(2)
})

test('a simulated first year of a layer is the solved one, and a plain layer saves what the value at risk says', async () => {
  const reinsurance = { retention: 10, limit: 10, reinstatements: [1], price: 4 }
  const spec = { ...FIRE, capital: 0, reinsurance }
  const [solved] = (await run(losses, { relError: 0.05 }, spec)).layers
  const renewal = { ...spec, claimRate: null, arrivals: { law: 'exponential', rate: 2 } }
  const [simulated] = (await run(losses, { paths: 20_000 }, renewal)).layers
  for (const key of ['ceded', 'reinstatementPremium', 'attachment', 'exhaustion'])
    expectNear(simulated[key], solved[key].value, 0.2, key)
  expect(solved.rateOnLine.value).toBe(0.4)
  const plain = { ...FIRE, capital: 0, horizon: 1 }
  const atRisk = async (book) => (await run(estimate, { of: 'var' }, book)).value
  const saved = (await atRisk({ ...plain, reinsurance: null })) - (await atRisk(plain))
  expectRelative((await run(losses, {}, plain)).layers[0].capitalSaved.value, saved, 1e-4)
  expectNear((await run(losses, { paths: 40_000 }, plain)).layers[0].capitalSaved, saved, 0.15)
})

test('where a simulated ψ stays below the target at any premium, the search says so', async () => {
  const claims = { law: 'lognormal', mean: 1, cv: 2 }
  const spec = { claimRate: 2, claims, premium: 3, horizon: 1, capital: 20, season: [1, 2] }
  await expect(run(calibrate, { for: 'premium', target: 0.05, relError: 0.05 }, spec)).rejects.toThrow(
    /stays below/,
  )
})

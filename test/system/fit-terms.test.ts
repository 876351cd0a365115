import { join } from 'node:path'
import { expect, test } from 'vitest'
import { moveTogether } from '../../sensitivity/fitting/count-checks.js'
import { lineNames } from '../../src/fitting/line-names.js'
import { calibrate, fit, loadModel, parseModel, toPromise } from '../../src/index.js'
import { scratch } from '../support/command.js'
import { expectRelative } from '../support/statistics.js'

const { folder, write } = scratch()
const fitted = (claims, options = {}) => toPromise(fit({ law: 'exponential', ...options })(claims))

const rowsOf = (counts, rest = '') =>
  counts
    .flatMap((count, k) => Array.from({ length: count }, (_, i) => `${2011 + k},${rest}${100.5 + 7 * i}\n`))
    .join('')
const yearly = (name, counts) => write(name, `Year,Loss\n${rowsOf(counts)}`)
/** Evenly spread quantiles, which are a sample with no chance in it. */
const quantiles = (count, ofTail) => Array.from({ length: count }, (_, i) => ofTail((i + 0.5) / count))

const COUNTS = [31, 52, 40, 75, 58, 96, 70, 121]
const GROWING = yearly('growing.csv', COUNTS)
const exposure = write(
  'exposure.csv',
  `Year,Policies\n${[10, 11, 11, 12, 14, 14, 15, 16].map((size, k) => `${2011 + k},${size}\n`).join('')}`,
)
const DATED = write(
  'dated.csv',
  'Date,Loss\n2019-03-31,5\n2019-04-01,10\n2020-07-02,20\n2021-03-31,30\n2021-04-01,40\n2021-12-20,50\n',
)

// The values are SciPy's, by Nelder-Mead on its Poisson and negative binomial laws.
test.each([
  [{ mixing: true }, 67.875, undefined, 0.38797602],
  [{ trend: true }, 119.118393, 0.1697523, undefined],
  [{ trend: true, mixing: true }, 119.563492, 0.17093751, 0.15939312],
  [{ mixing: true, exposure }, 82.346807, undefined, 0.26156024],
  [{ trend: true, mixing: true, exposure }, 114.969257, 0.09447613, 0.16642353],
])('the counts under %j agree with another program', async (options, rate, trend, cv) => {
  const { model, notes } = await fitted(GROWING, options)
  expectRelative(model.claimRate, rate, 1e-6)
  expect([model.trend?.claimRate, model.mixing?.cv]).toEqual(
    [trend, cv].map((x) => x && expect.closeTo(x, 6)),
  )
  expect(model).toMatchObject({ horizon: 1, fit: { version: 2, claimRate: model.claimRate } })
  expect(notes.join()).toMatch(/horizon is one year/)
})

test('with mixing, the error of the rate is that of a negative binomial mean', async () => {
  const { model } = await fitted(GROWING, { mixing: true })
  expectRelative(model.fit.claimRateError ** 2, (67.875 + (67.875 * model.mixing.cv) ** 2) / 8, 1e-7)
})

test('steady counts have no mixing, and a plain fit is of version 1', async () => {
  const steady = yearly('steady.csv', [20, 21, 19, 20])
  expect((await fitted(steady, { mixing: true })).model.mixing).toEqual({ cv: 0 })
  const plain = await fitted(steady)
  expect(plain).toMatchObject({ amountColumn: 'Loss', model: { fit: { version: 1, amountColumn: 'Loss' } } })
  expect(plain.model.horizon).toBeUndefined()
})

test('exposure explains a growth, and needs no horizon', async () => {
  const claims = yearly('exposed.csv', [50, 55, 55, 60, 70, 70, 75, 80])
  expect((await fitted(claims)).warnings.join()).toMatch(/have a trend.*trend fits.*exposure/)
  const { model, warnings } = await fitted(claims, { exposure })
  expect([model.claimRate, model.horizon]).toEqual([80, undefined])
  expectRelative(model.fit.claimRateError, 80 / Math.sqrt(515), 1e-8)
  expect(warnings.join()).not.toMatch(/trend/)
})

test.each([
  [{ from: '2019-04-01', to: '2021-03-31' }, 3, 2],
  [{ from: '2019-04', years: 2 }, 3, 2],
  [{ from: 2018, to: 2022 }, 6, 5],
  [{ from: '2020' }, 4, 2],
  [{ to: '2020-12' }, 3, 2],
])('%j holds %i claims in %i years', async (options, count, years) => {
  expect(await fitted(DATED, options)).toMatchObject({ count, years })
})

test('exposure goes by calendar years, in parts, or by financial years', async () => {
  const rateBy = async (name, rows) =>
    (await fitted(DATED, { from: '2019-04', years: 2, exposure: write(name, `Year,Exposure\n${rows}`) }))
      .model.claimRate
  expectRelative(await rateBy('calendar.csv', '2019,4\n2020,5\n2021,8\n'), (3 * 8) / (3 + 5 + 2), 1e-8)
  expectRelative(await rateBy('financial.csv', '2019/20,4\n2020/21,6\n'), (3 * 6) / (4 + 6), 1e-8)
})

test('inflation runs from the middle of each year to the end of the period, and lifts the threshold', async () => {
  const claims = write('inflated.csv', 'Year,Loss\n2020,100\n2020,300\n2021,110\n2021,500\n')
  const { mean, model } = await fitted(claims, { inflation: 0.21 })
  expectRelative(mean, (400 * 1.331 + 610 * 1.1) / 4, 1e-12)
  expect(model).toMatchObject({ trend: { claims: 0.21 }, horizon: 1, fit: { version: 2 } })
  const large = await fitted(claims, { inflation: 0.21, above: 100 })
  expect(large).toMatchObject({ count: 3, model: { claimRate: 1.5, claims: { above: 133.1 } } })
})

test('one limit becomes policy.limit, under which an infinite mean takes a loading', async () => {
  const paid = quantiles(400, (p) => Math.min(50, p ** (-1 / 0.8) - 1))
  const { model, warnings } = await fitted(paid, { limit: 50, years: 4, law: undefined })
  expect(model).toMatchObject({
    claims: { law: 'pareto', shape: expect.closeTo(0.8, 1) },
    policy: { limit: 50 },
    premium: { loading: 0.1 },
    fit: { version: 2 },
  })
  expect(warnings).toEqual([])
})

test('a tail index within two standard errors of 1 warns, until more claims pin it down', async () => {
  const warningsOf = async (count) =>
    (
      await fitted(
        quantiles(count, (p) => p ** (-1 / 1.15)),
        { above: 1, years: 1, law: 'pareto' },
      )
    ).warnings.join()
  expect(await warningsOf(100)).toMatch(/mean claim may be infinite.*limit/)
  expect(await warningsOf(3000)).not.toMatch(/infinite/)
})

test('fit and calibrate say where laws that fit disagree, unless a limit ends the doubt', async () => {
  const amounts = quantiles(80, (p) => 10 * (p ** (-1 / 1.7) - 1))
  const { model, warnings } = await fitted(amounts, { years: 2, law: 'pareto' })
  const solved = (change) =>
    toPromise(
      calibrate({ for: 'capital', target: 0.005 })(parseModel({ ...model, horizon: 1, ...change }).right),
    )
  const [own, warning] = [await solved({}), warnings.find((one) => one.includes('disagree'))]
  expect(own.warnings).toContain(warning)
  expectRelative(Number(/about (\d+)/.exec(warning)[1]), own.value, 0.05)
  expect((await solved({ policy: { limit: 50 } })).warnings).toEqual([])
})

test('names of lines are made valid and distinct', () => {
  expect(lineNames(['A.B', 'A_B', 'A,B', '', '__proto__', 'Motor own damage'])).toEqual([
    'A_B_2',
    'A_B',
    'A_B_3',
    'blank',
    'proto',
    'Motor own damage',
  ])
})

test('lines are seen to share their bad years', () => {
  const [up, across] = [
    [0.5, 0.5, -0.5, -0.5],
    [0.5, -0.5, 0.5, -0.5],
  ]
  expect([moveTogether([up, up, up]), moveTogether([up, across]), moveTogether([up])]).toEqual([
    true,
    false,
    false,
  ])
})

test('each line is fitted as it would be alone, and the file reads back', async () => {
  const claims = write(
    'lines.csv',
    `Year,Class,Loss\n${rowsOf(COUNTS, 'Motor T.P.,')}${rowsOf([0, 9, 4, 6, 5, 7, 3, 0], 'Fire,')}`,
  )
  const [output, options] = [
    join(folder, 'lines.yaml'),
    { mixing: true, trend: true, inflation: 0.03, exposure },
  ]
  const { model, lines, count } = await fitted(claims, { ...options, by: 'Class', premium: 1e5, output })
  const { claimRate, claims: law, mixing, trend } = (await fitted(GROWING, options)).model
  expect(model.lines['Motor T_P_']).toMatchObject({ claimRate, claims: law, mixing, trend })
  expect([count, lines.Fire.count]).toEqual([577, 34])
  expectRelative(model.lines.Fire.premium + model.lines['Motor T_P_'].premium, 1e5, 1e-8)
  expect((await toPromise(loadModel(output))).spec).toEqual(model)
  expect((await fitted(claims, { by: 'Class' })).model.lines.Fire.claimRate).toBe(34 / 8)
})

test('inflation moves the censored claims and not the limit, and limits that differ give none', async () => {
  const listing = (name, last) =>
    write(name, `Year,Paid,Limit\n2020,10,100\n2020,100,100\n2021,40,100\n2021,${last},${last}\n`)
  const { model } = await fitted(listing('one.csv', 100), { inflation: 0.21 })
  expectRelative(model.claims.mean, (110 * 1.331 + 140 * 1.1) / 2, 1e-7)
  expect(model.policy).toEqual({ limit: 100 })
  const several = await fitted(listing('several.csv', 70))
  expectRelative(several.model.claims.mean, 220 / 2, 1e-7)
  expect(several.model.policy).toBeUndefined()
  expect(several.warnings.join()).toMatch(/do not share one limit/)
})

const limited = (name, rows) => write(name, `Year,Line,Loss,Limit\n${rows.join('\n')}\n`)

test('a line or a period has the limit that its own claims share', async () => {
  const file = limited('own-limits.csv', [
    ...[10, 30, 50, 50].map((loss) => `2020,a,${loss},50`),
    ...[20, 60, 90].map((loss) => `2021,b,${loss},200`),
    ...[20, 700].map((loss) => `2019,c,${loss},unlimited`),
  ])
  const { model, warnings } = await fitted(file, { by: 'Line' })
  expect(Object.values(model.lines).map(({ policy }) => policy?.limit)).toEqual([50, 200, undefined])
  expectRelative(model.lines.a.claims.mean, 140 / 2, 1e-6)
  expect(warnings.join()).not.toMatch(/share one limit/)
  expect((await fitted(file, { from: '2021' })).model.policy).toEqual({ limit: 200 })
})

test('limits that no claim reaches are still those of their lines', async () => {
  const file = limited('unreached.csv', ['2020,a,10,50', '2020,a,20,50', '2020,b,10,90', '2020,b,70,90'])
  const { model } = await fitted(file, { by: 'Line' })
  expect(Object.values(model.lines).map(({ policy }) => policy?.limit)).toEqual([50, 90])
})

test('claims that stop below the revalued threshold are not lost from the rate unsaid', async () => {
  const rows = ['2011,a,110,150', '2011,a,150,150', '2012,a,140,150', '2020,a,150,150']
  const options = { above: 100, inflation: 0.1, from: '2011', to: '2020' }
  await expect(fitted(limited('low.csv', rows), options)).rejects.toThrow(/limit of 150 is below/)
  const { warnings } = await fitted(limited('some-low.csv', [...rows, '2020,a,400,900']), options)
  expect(warnings.join()).toMatch(/1 claims stopped at a limit below .* rate is too low/)
})

test('a claim with no date counts in a rate with a trend', async () => {
  const { model } = await fitted(write('blank.csv', `Year,Loss\n,250.5\n${rowsOf(COUNTS)}`), { trend: true })
  expectRelative(model.claimRate, (119.118393 * 544) / 543, 1e-6)
})

test.each([
  [[1, 2, 3], { mixing: true, years: 3 }, /no dates, which mixing needs/],
  [[1, 2, 3], { from: 2020 }, /needs both from and to/],
  [[1, 2, 3], { limit: 2 }, /above limit/],
  [[1, 2, 3], { by: 'Line' }, /names a column/],
  [DATED, { from: '01/02/2020' }, /takes a date such as/],
  [DATED, { from: 2021, to: 2020 }, /from is after to/],
  [DATED, { from: 2019, to: 2020, years: 2 }, /not all three/],
  [DATED, { from: 2030 }, /no claim is dated within/],
  [DATED, { from: 2020, trend: true }, /counts of 3 years/],
  [DATED, { inflation: 5 }, /such as 0.03/],
  [DATED, { exposure }, /no exposure above 0 for 2019/],
  [GROWING, { from: '2012-07' }, /dated by the year/],
  [GROWING, { exposure: write('twice.csv', 'Year,Size\n2011,1\n2011,2\n') }, /2011 is there twice/],
  [GROWING, { exposure: write('wide.csv', 'Year,A,B\n2011,1,2\n') }, /one headed "exposure"/],
  [yearly('last.csv', [0, 0, 9]), { from: 2011, trend: true }, /no trend can be fitted/],
])('refusal %#: %j %j', (claims, options, message) =>
  expect(fitted(claims, options)).rejects.toThrow(message),
)

import { expect, test } from 'vitest'
import { periodOf } from '../../../sensitivity/fitting/period.js'
import { read, tableOf, timeOf } from './fixtures.js'

async function period(content: string): Promise<{ years: number; count: number; warnings: string }> {
  const { dates, amounts, warnings } = await read(content)
  return {
    years: periodOf(dates.times, dates.resolution).years,
    count: amounts.length,
    warnings: warnings.join(),
  }
}

const dated = (header: string, dates: string[]): string =>
  tableOf(`${header},Amount`, 240, (i) => `${dates[i % dates.length]},${i + 0.5}`)

/** Sixty days spread over 2022. */
const DAYS = Array.from({ length: 60 }, (_, i) =>
  new Date(Date.UTC(2022, 0, 3 + 6 * i)).toISOString().slice(0, 10),
)
const withDays = (...more: string[]): string =>
  tableOf('Date,Amount', DAYS.length + more.length, (i) => `${[...DAYS, ...more][i]},${i + 0.5}`)

test.each([
  ['Date', '2020-12-31 2021-12-31', 2],
  ['Date', '2020-01-01 2021-01-01 2022-01-01', 3],
  ['Date', '2020-06-30 2021-06-30', 2],
  ['Date', '2021-12-31', 1],
  ['Date', '2021-03-31 2021-06-30 2021-09-30', 0.75],
  ['Date', '2021-04-01 2021-07-01', 0.5],
  ['Date', '2021-01-31 2021-02-28 2021-03-31', 0.25],
  ['Month', '2021-03 2021-06 2021-09 2021-12', 1],
  ['Quarter', '2021Q3 2021Q4 2022Q1', 0.75],
  ['Period', 'Q4-21 Q1-22', 0.5],
  ['Period', '20214 20221', 0.5],
  ['Semester', '2021-S1 2021-S2 2022-S1', 1.5],
  ['Year,Month', '2021,11 2021,12 2022,1', 0.25],
  ['Jahr,Monat', '2021,Dez 2022,Januar 2022,Feb', 0.25],
  ['Year,Quarter', '2021,Q4 2022,Q1', 0.5],
])('%s of %s covers whole periods', async (header, dates, years) => {
  expect((await period(dated(header, dates.split(' ')))).years).toBe(years)
})

test('year, month and day make one date', async () => {
  expect((await read('Day,Month,Year,Amount\n5,3,2024,7')).dates.times[0]).toBe(timeOf(2024, 3, 5))
})

test.each([
  '',
  'unknown',
  '0',
  '1900-01-01',
  '1899-12-30',
  '1970-01-01',
  '9999-12-31',
  '0000-00-00',
  '00/00/0000',
])('%j is no date, however often', async (blank) => {
  expect(await period(withDays(...Array(20).fill(blank)))).toEqual({
    years: 1,
    count: 80,
    warnings: expect.stringMatching(/no date on lines 62, 63/),
  })
})

test('1 January 1970 is a date among its neighbours', async () => {
  expect((await read('Date,Amount\n1970-01-01,5\n1970-08-09,7')).dates.times[0]).toBe(1970)
})

test('a distant date is named and does not set the period, unless the caller has one', async () => {
  const content = withDays('2002-05-06', '2032-05-06')
  expect(await period(content)).toEqual({
    years: 1,
    count: 62,
    warnings: expect.stringMatching(/2002-05-06, 2032-05-06/),
  })
  expect((await read(content, { from: '2022' })).dates.times[60]).toBe(timeOf(2002, 5, 6))
})

test('a date that is only isolated is named and kept', async () => {
  const { years, warnings } = await period(withDays('2021-08-01'))
  expect(years).toBeGreaterThan(1.4)
  expect(warnings).toMatch(/Isolated date on line 62: 2021-08-01/)
})

test('a year column dates the claims that have no date', async () => {
  const content = 'Year,Date,Amount\n2021,2021-05-06,5\n2022,2022-02-03,6\n2022,2022-04-03,6\n'
  expect((await read(`${content}2022,,7`)).dates.times[3]).toBe(2022)
  expect((await read(`${content}2019,,7`)).dates).toMatchObject({ column: 'Year', resolution: 'year' })
})

test.each(['Year of manufacture', 'Licence date', 'Valuation date', 'Erstzulassung', 'Date permis'])(
  '%s does not date the loss',
  async (header) => {
    const { dates, warnings } = await read(`${header},Amount\n2003,5.5\n2019,7`)
    expect(dates).toBeUndefined()
    expect(warnings.join()).toMatch(/Dates are not used/)
  },
)

test('a stray does not hide that the other dates are year ends', async () => {
  expect((await period(`${dated('Date', ['2020-12-31', '2021-12-31'])}\n2009-04-17,5`)).years).toBe(2)
})

test('years under an unfamiliar header are used with a warning', async () => {
  expect((await period(dated('Roof year', ['2003', '2004']))).warnings).toMatch(/Check that "Roof year"/)
})

import fc from 'fast-check'
import { expect, test } from 'vitest'
import { isDate, parseDate } from '../../../src/claims/parse-date.js'
import { timeOf } from './fixtures.js'

const days = fc.date({ min: new Date('1950-01-01'), max: new Date('2049-12-31'), noInvalidDate: true })

test('reads back days as each locale formats them', () => {
  const locales = [
    ['en-US', 'mdy'],
    ['en-GB', 'dmy'],
    ['de-DE', 'dmy'],
    ['fr-FR', 'dmy'],
    ['es-ES', 'dmy'],
    ['nl-NL', 'dmy'],
    ['sv-SE', 'dmy'],
  ] as const
  const styles = fc.constantFrom('short', 'medium', 'long')
  fc.assert(
    fc.property(days, fc.constantFrom(...locales), styles, (day, [locale, order], dateStyle) => {
      const text = day.toLocaleDateString(locale, { dateStyle, timeZone: 'UTC' })
      const expected = timeOf(day.getUTCFullYear(), day.getUTCMonth() + 1, day.getUTCDate())
      expect(parseDate(text, order)?.time, text).toBeCloseTo(expected, 9)
    }),
    { seed: 3, numRuns: 500 },
  )
})

test.each([
  '2024-03-05T23:30:00-05:00',
  '2024/3/5',
  '20240305',
  '45356',
  '45356.75',
  '05-Mar-24',
  '05MAR2024:10:00:00',
  '5. März 2024',
  'Tuesday, March 5th, 2024',
  '5/3/2024 9:05 PM',
  '2024年3月5日',
])('%s is 5 March 2024', (text) => {
  expect(parseDate(text, 'dmy')).toEqual({ time: 2024 + 64 / 366, resolution: 'day' })
})

test.each([
  ['1987', 1987, 'year'],
  ['72', 1972, 'year'],
  ['5', 2005, 'year'],
  ['2021-02', 2021 + 31 / 365, 'month'],
  ['02/2021', 2021 + 31 / 365, 'month'],
  ['202102', 2021 + 31 / 365, 'month'],
  ['Feb-21', 2021 + 31 / 365, 'month'],
])('%s starts at %d', (text, time, resolution) => {
  expect(parseDate(text, 'dmy')).toEqual({ time, resolution })
})

test.each([
  '2021-02-29',
  '1900-02-29',
  '31/04/2021',
  '13/13/2021',
  '0000-00-00',
  '5 Foo 2021',
  '21 Jan',
  '1.5',
])('%s is no date', (text) => expect(isDate(text)).toBe(false))

import fc from 'fast-check'
import { expect, test } from 'vitest'
import { isAmount, parseAmount } from '../../../src/claims/parse-amount.js'

test('reads back money as each locale formats it', () => {
  const locales = [
    ['en-US', 'USD', 'point'],
    ['en-IN', 'INR', 'point'],
    ['de-CH', 'CHF', 'point'],
    ['de-DE', 'EUR', 'comma'],
    ['fr-FR', 'EUR', 'comma'],
    ['da-DK', 'DKK', 'comma'],
    ['sv-SE', 'SEK', 'comma'],
    ['pt-BR', 'BRL', 'comma'],
    ['pl-PL', 'PLN', 'comma'],
  ] as const
  const cents = fc.integer({ min: -1e13, max: 1e13 })
  fc.assert(
    fc.property(fc.constantFrom(...locales), cents, ([locale, currency, mark], amount) => {
      const text = (amount / 100).toLocaleString(locale, { style: 'currency', currency })
      expect(parseAmount(text)[mark], text).toBe(amount / 100)
    }),
    { seed: 1, numRuns: 500 },
  )
})

test('reads back any double as a program prints it', () => {
  fc.assert(
    fc.property(fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }), (value) => {
      expect(parseAmount(String(value)).point).toBe(value)
      expect(parseAmount(value.toExponential().replace('.', ',')).comma).toBe(value)
    }),
    { seed: 2, numRuns: 500 },
  )
})

test.each([
  ['1,234', 1234, 1.234],
  ['1.234', 1.234, 1234],
  ['0.234', 0.234, NaN],
  ['1234,567', NaN, 1234.567],
  ['1.234.567', NaN, 1234567],
  ['.5', 0.5, NaN],
  ['120,-', NaN, 120],
  ['kr. 80', 80, 80],
  ['($7.50)', -7.5, NaN],
  ['7-', -7, -7],
  ['="42"', 42, 42],
  ['１２.５', 12.5, NaN],
])('%s is %d with a decimal point and %d with a comma', (text, point, comma) => {
  expect(parseAmount(text)).toMatchObject({ point, comma })
})

test.each([
  '12O.5',
  '1.2.3',
  '1,23,4',
  '12 34',
  '5%',
  '1.2k',
  '3 MIO',
  '0x10',
  'Infinity',
  'R-1001',
  '12)',
  '10-20',
  '>500',
])('%s is no amount', (text) => expect(isAmount(text)).toBe(false))

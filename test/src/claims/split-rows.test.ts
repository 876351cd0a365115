import fc from 'fast-check'
import { expect, test } from 'vitest'
import { splitRows } from '../../../src/claims/split-rows.js'

test('reads back any cells, quoted where they need it', () => {
  const cell = fc
    .string({ unit: fc.constantFrom(...'a1,;\t" \n\r'), maxLength: 6 })
    .map((text) => text.trim())
  const table = fc.array(fc.array(cell).filter((cells) => cells.some((text) => text !== '')))
  const write = (text: string): string => (/[^a1]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text)
  fc.assert(
    fc.property(
      table,
      fc.constantFrom(',', ';', '\t'),
      fc.constantFrom('\n', '\r\n', '\r'),
      (rows, separator, end) => {
        const text = rows.map((cells) => cells.map(write).join(separator)).join(end)
        expect([...splitRows(text, separator)].map(({ cells }) => cells)).toEqual(rows)
      },
    ),
    { seed: 4, numRuns: 300 },
  )
})

test('numbers lines as an editor does', () => {
  expect([...splitRows('a\r\n\r\n"b\r\nc",1\r\n,\r\n5" pipe,2', ',')]).toEqual([
    { line: 1, cells: ['a'] },
    { line: 3, cells: ['b\r\nc', '1'] },
    { line: 6, cells: ['5" pipe', '2'] },
  ])
})

test.each(['a,1\n"b,2\nc,3', 'a,1\n"b,2\n"c,3'])('a stray quote does not swallow rows: %j', (text) => {
  expect(() => [...splitRows(text, ',')]).toThrow(/line 2 opens a quotation mark/)
})

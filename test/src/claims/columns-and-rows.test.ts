import { describe, expect, test } from 'vitest'
import { amountsOf, read, refusalOf } from './fixtures.js'

describe('columns', () => {
  test.each([
    [
      'Claim No,Report Date,Loss Date,Deductible,Incurred\nA1,2021-02-01,2021-01-01,100,1999',
      'Incurred',
      'Loss Date',
    ],
    ['"",size,year\n1,520,72\n2,529,73', 'size', 'year'],
    ['PolicyID,Loss (after deductible)\n1552,995\n101,12', 'Loss (after deductible)', undefined],
    ['claim,x\n1001,5\n1002,3', 'x', undefined],
    ['1,20210105,7\n2,20210301,3', 'column 3', 'column 2'],
    ['Date of birth,Claims\n1970-01-01,5.5', 'Claims', undefined],
  ])('finds them in %j', async (content, amountColumn, dateColumn) => {
    const data = await read(content)
    expect([data.amountColumn, data.dates?.column]).toEqual([amountColumn, dateColumn])
  })

  const TWO = 'start,end,Paid Amount,reserve\n2021-01-01,2022-01-01,1,2'

  test('two that would do need an option', async () => {
    expect(await refusalOf(TWO)).toMatch(/"Paid Amount", "reserve".*--amount/)
    expect(await refusalOf(TWO, { amount: 'reserve' })).toMatch(/"start", "end".*--date/)
    expect(await refusalOf(TWO, { optionName: (option) => `claims.${option}` })).toMatch(/claims\.amount/)
  })

  test('are named by header, however spelt, or by number', async () => {
    expect(await amountsOf(TWO, { amount: ' paid_amount', date: 'END' })).toEqual([1])
    expect((await read(TWO, { amount: '4', date: '2' })).dates?.times[0]).toBe(2022)
    expect(await refusalOf(TWO, { amount: 'reserv' })).toMatch(/Did you mean "reserve"/)
    expect(await refusalOf('a,a\n1,2', { amount: 'a' })).toMatch(/--amount to 1 or 2/)
  })
})

describe('rows', () => {
  test.each([
    ['year,loss\n2021,10\n2021,20\n2021 Total,30\n2022,7\nGrand Total,37', [4, 6]],
    ['cause,loss\nfire,10\nhail,20\nfire,7\nTotal,37\nMean,12.3\nMax,20', [5, 6, 7]],
    ['cause,loss\nTotal,37\nfire,10\nhail,20\nfire,7', [2]],
    ['date,loss\n2021-01-01,10\n2021-01-02,20\n2021-01-03,7\n,37', [5]],
    ['date,loss\n2021-01-01,10\n2021-01-02,20\n2021-01-03,7\nAll claims,37', [5]],
    ['10\n20\n7\n37', [4]],
    ['id,loss\n1,10\n2,\n3,20\n4,NA\n5,7', [3, 5]],
  ])('totals and gaps in %j are left out with a warning', async (content, lines) => {
    const { amounts, leftOut, warnings } = await read(content)
    expect([...amounts]).toEqual([10, 20, 7])
    expect(leftOut.map(({ line }) => line)).toEqual(lines)
    expect(warnings.join()).toContain(lines.join(', '))
  })

  test('a total loss is a claim, and so is a dated amount that equals the sum', async () => {
    expect(await amountsOf('id,claim type,loss\n1,Total loss,50\n2,Partial,20\n3,Total loss,35')).toEqual([
      50, 20, 35,
    ])
    const dated = [1, 2, 3, 6].map((amount) => `2021-01-0${amount},${amount}`).join('\n')
    expect(await amountsOf(dated)).toEqual([1, 2, 3, 6])
  })

  test('the list of rows left out is capped, but their count is not', async () => {
    const { leftOut, leftOutCount, warnings } = await read(`id,loss\n1,5\n${'2,\n'.repeat(150)}`)
    expect([leftOut.length, leftOutCount]).toEqual([100, 150])
    expect(warnings).toEqual(['Left out lines 3, 4, 5, 6, 7 and 145 more: no amount.'])
  })

  test('a claim without a date is kept, and the dates are given up', async () => {
    const content = 'date,loss\n2021-01-01,5\n,6\n2021-01-03,7'
    const { amounts, dates, warnings } = await read(content)
    expect([amounts.length, dates]).toEqual([3, undefined])
    expect(warnings.join()).toMatch(/no date on line 3/)
    expect(await refusalOf(content, { date: 'date' })).toMatch(/no date on line 3/)
  })
})

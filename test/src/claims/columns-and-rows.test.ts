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
    ['Engine size,Claim size\n1600,520\n2000,77', 'Claim size', undefined],
    ['Property value,Repair cost\n160000,520\n200000,77', 'Repair cost', undefined],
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
    [
      'date,cause,loss\n2021-01-01,fire,10\n2021-01-02,Total loss,20\n2021-12-31,Total,30\n2022-01-03,hail,7',
      [4],
    ],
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

  const rowsOf = (row) => Array.from({ length: 12 }, (_, i) => row(i + 1)).join('\n')

  test('a last row that adds up many claims is a total, though it has a date', async () => {
    const { amounts, warnings } = await read(`${rowsOf((i) => `2021-01-${10 + i},${i}`)}\n2021-12-31,78`)
    expect([amounts.length, warnings]).toEqual([12, [expect.stringMatching(/line 13: the sum/)]])
  })

  test('two stray quotation marks do not swallow the claims between them, and a note may have lines', async () => {
    const notes = { 3: '"Big pipe', 8: 'pipe 5"' }
    expect(await refusalOf(`date,note,loss\n${rowsOf((i) => `2021-01-15,${notes[i] ?? 'x'},${i}`)}`)).toMatch(
      /line 4 opens a quotation mark that takes in 6 lines of claims, up to line 9/,
    )
    expect(await amountsOf('date,note,loss\n2021-01-15,"12 High St, Leeds,\nUK",5\n2021-01-16,x,6')).toEqual([
      5, 6,
    ])
  })

  test('thousands that fall into an unused last column are noticed', async () => {
    const table = (end) =>
      `date,loss,note\n${rowsOf((i) => `2021-01-15,${(137 * i).toLocaleString('en')}${i < 8 ? end : ''}`)}`
    expect(await refusalOf(table(''))).toMatch(/line 9: "1,096" may be one amount/)
    expect((await read(table(','))).warnings.join()).toMatch(/line 9: "1,096" may be one amount/)
    expect((await read('date,loss,branch\n2021-01-15,12,101\n2021-01-16,1400,102')).warnings).toEqual([])
  })

  test.each(['2005/06,2009/10', '2011-12,2015-16', '1999/00,2003/04', 'FY2005/2006,FY2009/2010'])(
    '%s are financial years',
    async (years) => {
      const { dates } = await read(`year,loss\n${years.replace(',', ',5\n')},6`)
      expect([dates.resolution, dates.times[1] - dates.times[0]]).toEqual(['year', 4])
    },
  )

  test('a month that looks like a financial year stays a month among others', async () => {
    expect((await read('date,loss\n2005-06,5\n2005-07,6')).dates.resolution).toBe('month')
  })

  test('the list of rows left out is capped, but their count is not', async () => {
    const { leftOut, leftOutCount, warnings } = await read(`branch,loss\n1,5\n${'2,\n'.repeat(150)}`)
    expect([leftOut.length, leftOutCount]).toEqual([100, 150])
    expect(warnings).toEqual(['Left out lines 3, 4, 5, 6, 7 and 145 more: no amount.'])
  })
})

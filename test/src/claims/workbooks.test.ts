import { strToU8, zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { amountsOf, read, refusalOf, timeOf } from './fixtures.js'

/** Text, a number, or a cell's XML after its address. */
type TestCell = string | number | { readonly xml: string }

const styled = (style: number, value: number): TestCell => ({ xml: `s="${style}"><v>${value}</v>` })

function workbook(sheets: Record<string, TestCell[][]>, properties = '', afterCells = ''): Uint8Array {
  const strings: string[] = []
  const body = (cell: TestCell): string => {
    if (typeof cell === 'string') return `t="s"><v>${strings.push(cell) - 1}</v>`
    return typeof cell === 'number' ? `><v>${cell}</v>` : cell.xml
  }
  const row = (cells: TestCell[], i: number): string =>
    cells.length === 0
      ? ''
      : `<row r="${i + 1}">${cells.map((cell, k) => `<c r="${'BCDE'[k]}${i + 1}" ${body(cell)}</c>`).join('')}</row>`
  const link = (id: string, type: string): string =>
    `<Relationship Id="${id}" Type="x/${type}" Target="${id}.xml"/>`
  const names = Object.keys(sheets)
  const parts: Record<string, string> = {
    'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheets>${names.map((name, i) => `<sheet name="${name}" r:id="s${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${link('text', 'sharedStrings')}${link('styles', 'styles')}${names.map((_, i) => link(`s${i}`, 'worksheet')).join('')}</Relationships>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd\\.mm\\.yyyy"/>' +
      '<numFmt numFmtId="165" formatCode="0.00 &quot;USD&quot;;[Red]0"/>' +
      '<numFmt numFmtId="166" formatCode="#,##0\\ [$€-407]"/></numFmts><cellXfs>' +
      '<xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"></xf><xf numFmtId="165"/><xf numFmtId="166"/></cellXfs></styleSheet>',
  }
  names.forEach((name, i) => {
    parts[`xl/s${i}.xml`] =
      `<worksheet><sheetData>${sheets[name].map(row).join('')}</sheetData>${afterCells}</worksheet>`
  })
  parts['xl/text.xml'] = `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])))
}

const list = (...amounts: TestCell[]): TestCell[][] => [['Amount'], ...amounts.map((amount) => [amount])]

test('reads dates, money formats, formulas and rich text under a title', async () => {
  const header: TestCell = { xml: 't="inlineStr"><is><r><t>Loss </t></r><r><t>&amp; costs</t></r></is>' }
  const data = await read(
    workbook({
      Fire: [
        ['Large losses'],
        [],
        ['Occurred', header],
        [styled(1, 45356), styled(3, 1.234)],
        [styled(2, 45357.75), { xml: '><f>40*2</f><v>80</v>' }],
        ['Total', { xml: '><f>SUM(C4:C5)</f>' }],
      ],
    }),
  )
  expect([...data.amounts]).toEqual([1.234, 80])
  expect([...(data.dates?.times ?? [])]).toEqual([timeOf(2024, 3, 5), timeOf(2024, 3, 6)])
  expect(data).toMatchObject({
    sheet: 'Fire',
    amountColumn: 'Loss & costs',
    warnings: ['Left out row 6: a totals row.'],
  })
})

test('follows the 1904 date system', async () => {
  const { dates } = await read(workbook({ S: [[styled(1, 366), 5]] }, 'date1904="1"'))
  expect(dates?.times[0]).toBe(1905)
})

test('reads every row of a sheet that is longer than one chunk', async () => {
  const amounts = Array.from({ length: 5000 }, (_, i) => i + 0.5)
  expect(await amountsOf(workbook({ S: list(...amounts) }))).toEqual(amounts)
})

test('an error cell is refused with its row', async () => {
  const content = workbook({ S: list(5, { xml: 't="e"><v>#DIV/0!</v>' }, 7) })
  expect(await refusalOf(content)).toMatch(/row 3: the amount "#DIV\/0!"/)
})

test('finds the sheet with the claims, or asks', async () => {
  expect(
    await amountsOf(workbook({ Cover: [['Confidential']], Summary: list(9), Fire: list(4, 5) })),
  ).toEqual([4, 5])
  const two = workbook({ Fire: list(1), Motor: list(2) })
  expect(await refusalOf(two)).toMatch(/"Fire", "Motor".*--sheet/)
  expect(await amountsOf(two, { sheet: 'motor' })).toEqual([2])
  expect(await amountsOf(two, { sheet: '1' })).toEqual([1])
  expect(await refusalOf(two, { sheet: 'Moter' })).toMatch(/Did you mean "Motor"/)
})

test('refuses what is not a workbook, or is too large once unpacked', async () => {
  const whole = Buffer.from(workbook({ S: list(1) }))
  expect(await refusalOf(whole.subarray(0, 200))).toMatch(/not a readable .xlsx/)
  expect(await refusalOf(zipSync({ 'a.txt': strToU8('a') }))).toMatch(/not a readable .xlsx/)
  expect(await refusalOf(Buffer.from('d0cf11e0a1b11ae1', 'hex'))).toMatch(/old .xls/)
  const large = Buffer.from(zipSync({ 'sheet.xml': strToU8('a') }, { level: 0 }))
  const unpackedSize = large.indexOf('PK\x01\x02') + 24
  large.writeUInt32LE(600e6, unpackedSize)
  expect(await refusalOf(large)).toMatch(/limit of 500 MB/)
})

test('day numbers without a date format follow the 1904 system too', async () => {
  const { dates } = await read(
    workbook(
      {
        S: [
          ['Date', 'Amount'],
          [43_830, 5],
        ],
      },
      'date1904="1"',
    ),
  )
  expect(dates?.times[0]).toBe(2024)
})

test('a part that fails its checksum is refused', async () => {
  const bytes = Buffer.from(workbook({ S: list(1, 2) }))
  bytes[bytes.lastIndexOf('PK\x01\x02') + 16] ^= 1
  expect(await refusalOf(bytes)).toMatch(/damaged.*checksum/)
})

test('a formula saved as 0 is refused only where the workbook awaits calculation', async () => {
  const sheets = { S: list(5, { xml: '><f>B2-5</f><v>0</v>' }, 7) }
  expect(await refusalOf(workbook(sheets, 'fullCalcOnLoad="1"'))).toMatch(/row 3.*never calculated/)
  expect(await amountsOf(workbook(sheets))).toEqual([5, 0, 7])
})

test('a column of uncalculated formulas does not hand the choice to another', async () => {
  const rows = [
    ['Units', 'Amount'],
    [3, { xml: '><f>SUM(D2:E2)</f>' }],
    [8, { xml: '><f t="shared"/>' }],
  ]
  expect(await refusalOf(workbook({ S: rows }))).toMatch(/row 2.*never calculated/)
})

test('amounts formatted in two currencies are refused', async () => {
  expect(await refusalOf(workbook({ S: list(styled(3, 5), 6, styled(4, 7)) }))).toMatch(
    /row 4.*€.*row 2.*USD/,
  )
})

test('reads CDATA', async () => {
  const rows = [['<![CDATA[Loss </t> & co]]>'], ['<![CDATA[12.5]]>']]
  expect(await read(workbook({ S: rows }))).toMatchObject({
    amountColumn: 'Loss </t> & co',
    amounts: Float64Array.of(12.5),
  })
})

test('a merged year dates each of its rows, and a merged amount counts once', async () => {
  const none = { xml: '>' }
  const rows = [
    ['Year', 'Amount', 'Cause'],
    [2021, 5, 'fire'],
    [none, 6, 'hail'],
    [2022, 9, 'fire'],
    [2022, none, 'smoke'],
  ]
  const merges = '<mergeCells><mergeCell ref="C4:C5"/><mergeCell ref="B2:B3"/></mergeCells>'
  const { amounts, dates } = await read(workbook({ S: rows }, '', merges))
  expect([[...amounts], [...dates.times]]).toEqual([
    [5, 6, 9],
    [2021, 2021, 2022],
  ])
})

test('asks before it takes a sheet that may be an extract of another', async () => {
  expect(await refusalOf(workbook({ Fire: list(1, 2, 90), 'Large claims': list(90) }))).toMatch(/--sheet/)
  expect(await refusalOf(workbook({ Total: list(1, 2, 90), Large: list(90) }))).toMatch(/--sheet/)
  expect(await amountsOf(workbook({ Rates: [['Index'], [1.5]], Claims: list(4) }))).toEqual([4])
})

test('reads several sheets as one listing, by their headers', async () => {
  const content = workbook({
    2021: [
      ['Cause', 'Amount'],
      ['fire', 5],
      ['hail', 6],
    ],
    2022: [['Losses of the year'], ['Amount', 'Cause'], [7, 'fire'], ['n/a', 'hail']],
    2023: [
      ['Cause', 'Paid'],
      ['fire', 'x'],
    ],
  })
  const { amounts, dates, leftOut } = await read(content, { sheet: '2021, 2022' })
  expect([[...amounts], [...dates.times]]).toEqual([
    [5, 6, 7],
    [2021, 2021, 2022],
  ])
  expect(leftOut).toEqual([{ line: 4, sheet: '2022', reason: 'no amount' }])
  expect(await refusalOf(content, { sheet: '2021,2023' })).toMatch(/"2023" lacks "Amount"/)
  expect(await refusalOf(content, { sheet: '2021,1' })).toMatch(/twice/)
})

test('claim numbers that start again on each sheet are not summed unasked', async () => {
  const sheet = (amount: number): TestCell[][] => [
    ['Claim no', 'Amount'],
    [1, amount],
    [2, 3],
  ]
  expect(await refusalOf(workbook({ A: sheet(8), B: sheet(5) }), { sheet: 'A,B' })).toMatch(
    /afresh on each sheet/,
  )
})

import { strToU8, zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { axis } from '../../../src/batch/request.js'
import { crossed } from '../../../src/batch/scenario.js'
import { readScenarios } from '../../../src/batch/table.js'
import { scratch } from '../../support/command.js'

const { write } = scratch()

async function all(scenarios) {
  const found = []
  for await (const scenario of scenarios.each()) found.push(scenario)
  expect(found).toHaveLength(scenarios.count)
  return found
}

const read = async (content, options = {}) =>
  all(await readScenarios(write('table.csv', content), options, ['target']))
const setsOf = (scenarios) => scenarios.map(({ set }) => set)

test.each([
  'id,capital,premium.loading\na,1500,0.15\n',
  '\ufeffName;Capital;Premium.Loading\r\na;1.500;0,15\r\n',
  'sep=;\nid;capital;premium.loading\na;1 500 €;15 %',
  '# plan for next year\nscenario\tcapital\tpremium.loading\t# why\tNotes\na\t1,500\t0.15\tx\ty\n\n',
  ',id,capital,premium.loading,\n0,a,1.5e3,15%,\n',
  Buffer.from('\ufeffid,capital,premium.loading\na,1500,.15', 'utf16le'),
])('a table is read as people save it: %j', async (content) => {
  expect(await read(content)).toMatchObject([{ id: 'a', set: { capital: 1500, 'premium.loading': 0.15 } }])
})

test('an empty cell changes nothing, null removes, and a cell may hold a mapping', async () => {
  const table = 'horizon,claims,claim rate\n,"{law: exponential, mean: 2}",1\nnull,,2'
  expect(setsOf(await read(table))).toEqual([
    { claims: { law: 'exponential', mean: 2 }, claimRate: 1 },
    { horizon: null, claimRate: 2 },
  ])
})

test('a number that reads two ways is never guessed', async () => {
  const table = 'id;capital\na;1.500'
  expect((await read(table))[0].fault.message).toMatch(/capital: "1.500" reads two ways. Set --decimal/)
  expect(setsOf(await read(table, { decimal: 'comma' }))).toEqual([{ capital: 1500 }])
  expect(setsOf(await read(table, { decimal: 'point' }))).toEqual([{ capital: 1.5 }])
})

test('a row with a cell too many or too few is at fault, and no other', async () => {
  const rows = await read('id,capital,claimRate\na,1,500,2\nb,3\n#3,4,5')
  expect(rows.map(({ id, place, fault }) => [id, place, fault?.message])).toEqual([
    ['a', 'line 2 of the table', 'expected 3 cells, one under each header; found 4'],
    ['b', 'line 3 of the table', 'expected 3 cells, one under each header; found 2'],
    ['#3', 'line 4 of the table', undefined],
  ])
})

const text = (at, value) => `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`
const number = (at, value) => `<c r="${at}"><v>${value}</v></c>`

function workbookOf(rows, { afterCells = '', afterSheets = '' } = {}) {
  const cells = rows.map((row, i) => `<row r="${i + 1}">${row}</row>`).join('')
  return Buffer.from(
    zipSync({
      'xl/workbook.xml': strToU8(
        `<workbook><sheets><sheet name="Plan" r:id="s"/></sheets>${afterSheets}</workbook>`,
      ),
      'xl/_rels/workbook.xml.rels': strToU8(
        '<Relationships><Relationship Id="s" Type="x/worksheet" Target="s.xml"/></Relationships>',
      ),
      'xl/s.xml': strToU8(`<worksheet><sheetData>${cells}</sheetData>${afterCells}</worksheet>`),
    }),
  )
}

const HEADER = text('A1', 'capital') + text('B1', 'horizon')

test('a workbook is read, with its numbers as they are stored and its short rows', async () => {
  const workbook = workbookOf([HEADER, number('A2', 1.125)])
  expect(await read(workbook)).toEqual([{ place: 'row 2 of the table', set: { capital: 1.125 } }])
  await expect(read(workbook, { sheet: 'Plans' })).rejects.toThrow(/Did you mean "Plan"/)
})

test('a formula that was never calculated puts its row at fault, and no other', async () => {
  const rows = [HEADER, number('A2', 0), '<c r="A3"><f>A2+50</f><v>0</v></c>']
  const [typed, formula] = await read(workbookOf(rows, { afterSheets: '<calcPr fullCalcOnLoad="1"/>' }))
  expect([typed.set, typed.fault]).toEqual([{ capital: 0 }, undefined])
  expect(formula.fault.message).toMatch(/^capital: "=A2\+50" is a formula that was never calculated/)
})

test('a merged cell counts for each of its rows', async () => {
  const rows = [HEADER, number('A2', 70) + number('B2', 1), number('B3', 2), number('B4', 3)]
  const afterCells = '<mergeCells><mergeCell ref="A2:A3"/></mergeCells>'
  expect(setsOf(await read(workbookOf(rows, { afterCells })))).toEqual([
    { capital: 70, horizon: 1 },
    { capital: 70, horizon: 2 },
    { horizon: 3 },
  ])
})

test.each([
  ['Stress tests\n\nid,capital\na,15', 'line 1'],
  ['Stress tests,\nid,capital\na,15', 'line 1'],
  ['Capital, by scenario\nAs at;2031-03-31\nid;capital\na;15', 'lines 1, 2'],
  [',Premium\nid,capital\na,15', 'line 1'],
  ['Scenario\ncapital\n15', 'line 1'],
  [workbookOf([text('A1', 'Stress tests'), text('A2', 'capital'), number('A3', 15)]), 'row 1'],
])('titles are left out, and named (%#)', async (content, place) => {
  const warnings = []
  expect(setsOf(await read(content, { warn: (text) => warnings.push(text) }))).toEqual([{ capital: 15 }])
  expect(warnings).toEqual([expect.stringContaining(`Left out ${place}: above the header`)])
})

test.each([
  'id,capital\na,10\nb,25\nTotal,35',
  'id,capital\na,10\nb,25\nGrand total:,=SUM(B2:B3)',
  'id;capital\na;10,5\nb;25\nSumme 2031;35,5',
  'id,capital\na,10\nb,25\n,35',
  'horizon,capital\n1,10\n2,25\nTOTAL,35',
])('a totals row is left out, and named: %j', async (content) => {
  const warnings = []
  expect(await read(content, { warn: (text) => warnings.push(text) })).toHaveLength(2)
  expect(warnings).toEqual([expect.stringContaining('Left out line 4: a totals row')])
})

test.each(['Total loss,35', 'Max,35', 'summer,35', 'Total recall,40', ',40'])(
  '%j is a scenario',
  async (row) => {
    expect(await read(`id,capital\na,10\nb,25\n${row}`)).toHaveLength(3)
  },
)

test('a guessed encoding is reported', async () => {
  const warnings = []
  const [{ id }] = await read(Buffer.from('id,capital\nKöln,1', 'latin1'), {
    warn: (text) => warnings.push(text),
  })
  expect([id, warnings]).toEqual(['Köln', [expect.stringContaining('windows-1252')]])
})

test.each([
  ['capital,claims.shap\n1,2', /column 2 of the header: unknown key "shap". Did you mean "shape"/],
  ['Stress tests\nid,captial\na,2', /column 2 of the header: unknown key "captial"/],
  ['capital,Capital\n1,2', /two columns give capital/],
  ['capital\n', /a row below it/],
  ['', /it is empty/],
])('the table %j is refused as a whole', (content, message) => expect(read(content)).rejects.toThrow(message))

test('a grid has every combination, with the last axis fastest', async () => {
  const grid = crossed(axis('horizon', '1,null', []), axis('premium.loading', '10%:0.3:3', []))
  expect(setsOf(await all(grid)).map(Object.values)).toEqual([
    [1, 0.1],
    [1, 0.2],
    [1, 0.3],
    [null, 0.1],
    [null, 0.2],
    [null, 0.3],
  ])
})

test.each(['1:2', '1:2:0.5', '1:x:3', '1,,2', '1,000', ''])('the axis %j is refused', (values) => {
  expect(() => axis('capital', values, [])).toThrow(/^--grid capital: expected/)
})

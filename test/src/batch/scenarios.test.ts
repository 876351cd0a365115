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

test('a workbook is read, with its numbers as they are stored and its short rows', async () => {
  const text = (at, value) => `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`
  const rows = `<row r="1">${text('A1', 'capital')}${text('B1', 'horizon')}</row><row r="2"><c r="A2"><v>1.125</v></c></row>`
  const workbook = zipSync({
    'xl/workbook.xml': strToU8('<workbook><sheets><sheet name="Plan" r:id="s"/></sheets></workbook>'),
    'xl/_rels/workbook.xml.rels': strToU8(
      '<Relationships><Relationship Id="s" Type="x/worksheet" Target="s.xml"/></Relationships>',
    ),
    'xl/s.xml': strToU8(`<worksheet><sheetData>${rows}</sheetData></worksheet>`),
  })
  expect(await read(Buffer.from(workbook))).toEqual([
    { place: 'row 2 of the table', set: { capital: 1.125 } },
  ])
  await expect(read(Buffer.from(workbook), { sheet: 'Plans' })).rejects.toThrow(/Did you mean "Plan"/)
})

test('a guessed encoding is reported', async () => {
  const warnings = []
  const [{ id }] = await read(Buffer.from('id,capital\nKöln,1', 'latin1'), {
    warn: (text) => warnings.push(text),
  })
  expect([id, warnings]).toEqual(['Köln', [expect.stringContaining('windows-1252')]])
})

test.each([
  ['capital,claims.shap\n1,2', /column 2 of the header: unknown key "shap". Did you mean "shape"/],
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

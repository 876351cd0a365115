import { truncateSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { describe, expect, test, vi } from 'vitest'
import { MAX_BYTES } from '../../../src/claims/load-bytes.js'
import { readClaims } from '../../../src/claims/read-claims.js'
import { amountsOf, folder, read, refusalAt, refusalOf, save, timeOf } from './fixtures.js'

const CLEAN = 'date,amount\n2021-01-05,1200.5\n2021-03-19,0\n2022-07-01,80\n'
const AMOUNTS = [1200.5, 0, 80]
const TIMES = [timeOf(2021, 1, 5), timeOf(2021, 3, 19), timeOf(2022, 7, 1)]

describe('the same claims, saved in other ways', () => {
  test.each<[string, string | Uint8Array]>([
    ['clean', CLEAN],
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16 with tabs', Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', Buffer.from(CLEAN, 'utf16le').swap16()],
    ['carriage returns', CLEAN.replaceAll('\n', '\r')],
    ['a sep= line', `sep=~\n${CLEAN.replaceAll(',', '~')}`],
    ['no header', CLEAN.slice(CLEAN.indexOf('\n') + 1)],
    ['titles and facts', `Fire losses, gross\nYear,2022\n\n${CLEAN}\nSource: claims system\n`],
    ['a row of units', CLEAN.replace('\n', '\n,EUR\n')],
    ['a repeated header', CLEAN.replace('2022', 'date,amount\n2022')],
    ['row numbers from R', '"when" "x"\n"1" 2021-01-05 1200.5\n"2" 2021-03-19 0\n"3" 2022-07-01 80'],
    ['numbered columns from pandas', ',0,1\n0,2021-01-05,1200.5\n1,2021-03-19,0\n2,2022-07-01,80'],
    [
      'American',
      'ID, Loss Date ,PAID\n7,1/5/21,"$1,200.50"\n9,3/19/21,$0.00\n12,7/1/22,$80\nTotal,,"$1,280.50"',
    ],
    [
      'German, in Windows-1252',
      Buffer.from(
        'Datum;H\xf6he\r\n05.01.2021;1.200,50 \x80\r\n19.03.2021;0 \x80\r\n01.07.2022;80 \x80',
        'latin1',
      ),
    ],
  ])('%s', async (_, content) => {
    const { amounts, dates } = await read(content)
    expect([...amounts]).toEqual(AMOUNTS)
    expect([...(dates?.times ?? [])]).toEqual(TIMES)
  })

  test('standard input', async () => {
    const pipe = Readable.from([Buffer.from(CLEAN.slice(0, 20)), Buffer.from(CLEAN.slice(20))])
    const stdin = vi.spyOn(process, 'stdin', 'get').mockReturnValue(pipe as typeof process.stdin)
    const result = await readClaims('-')()
    stdin.mockRestore()
    expect(result).toMatchObject({ right: { amounts: Float64Array.from(AMOUNTS) } })
  })

  test('a stated encoding', async () => {
    const content = Buffer.from('\x8akoda\n5\n', 'latin1')
    expect((await read(content, { encoding: 'macintosh' })).amountColumn).toBe('äkoda')
    expect(await refusalOf(content, { encoding: 'utf-8' })).toMatch(/not valid utf-8.*--encoding/)
    expect(await refusalOf(content, { encoding: 'klingon' })).toMatch(/unknown encoding "klingon"/)
  })
})

test.each([
  ['12.5\n80', [12.5, 80]],
  ['12,5\n80,75', [12.5, 80.75]],
  ['Amount, EUR\n12,5\n80,75', [12.5, 80.75]],
  ['amount\n1,234.50\n2,500.00', [1234.5, 2500]],
  ['amount\n1 234\n850', [1234, 850]],
  ['year,size\n1990,75\n1991,80', [75, 80]],
  ['1990,75\n1990,80', [75, 80]],
])('tells one column from two in %j', async (content, amounts) => {
  expect(await amountsOf(content)).toEqual(amounts)
})

describe('conventions', () => {
  test('1,234 is settled by another amount, a currency sign or the option', async () => {
    expect(await refusalOf('loss\n850\n1,234')).toMatch(/line 3: "1,234" is ambiguous.*--decimal/)
    expect(await amountsOf(`loss\n${'1,234\n'.repeat(400)}2,5`)).toContain(1.234)
    expect(await amountsOf('loss\n"$1,234"')).toEqual([1234])
    expect(await amountsOf('loss\n1,234', { decimal: 'point' })).toEqual([1234])
  })

  test('1.234 between commas is a decimal, with a warning', async () => {
    const { amounts, warnings } = await read('id,loss\n1,1.234')
    expect(amounts[0]).toBe(1.234)
    expect(warnings.join()).toMatch(/--decimal/)
  })

  test('day or month first is settled by another date or the option', async () => {
    const content = 'date,loss\n03/01/2022,5\n02/05/2022,6\n'
    expect(await refusalOf(content)).toMatch(/line 2.*day.*month.*--date-order/)
    expect((await read(`${content}02/25/2022,1`)).dates?.times[0]).toBe(timeOf(2022, 3, 1))
    expect((await read(content, { dateOrder: 'dmy' })).dates?.times[0]).toBe(timeOf(2022, 1, 3))
    expect((await read(content, { dates: false })).dates).toBeUndefined()
  })

  test('dotted dates have the day first, with a warning', async () => {
    const { dates, warnings } = await read('date;loss\n03.01.2022;5')
    expect(dates?.times[0]).toBe(timeOf(2022, 1, 3))
    expect(warnings.join()).toMatch(/day first/)
  })
})

describe('refusals', () => {
  test.each([
    [CLEAN.replace(',80', ',8O'), /line 4: the amount "8O" is not a number/],
    ['12O.5\n80\n90', /line 1: the amount "12O.5"/],
    [CLEAN.replace(',80', ',(80)'), /line 4.*negative/],
    [CLEAN.replace(',80', ',1e999'), /line 4.*too large/],
    [CLEAN.replace(',80', ',"8,5"'), /line 4.*decimal point that line 2 has/],
    [CLEAN.replace(',80', ',1,080.50'), /line 4 has 3 cells where 2/],
    ['id,loss,note\n1,5,\n2,1,080.50,\n3,7,', /line 3 has 4 cells/],
    [CLEAN.replace('07-01', '02-30'), /line 4: "2022-02-30" in "date" is not a date/],
    [CLEAN.replace('2022-07-01', '2022'), /line 4.*is a year/],
    ['date,loss\n15/03/2021,1\n04/28/2021,2', /line 3.*does not fit the order/],
    ['loss\n$5\n€6', /line 3 is in € but line 2 is in \$/],
    ['loss,currency\n5,EUR\n6,USD', /line 3 is in "USD"/],
    ['claim,amount\n1001,\n1007,', /"amount" has no amounts/],
    ['date,amount\n', /no claims/],
    [' \n', /empty/],
    ['<html><table>', /HTML/],
    ['\0\x01\x02\x03\x04\x05 some binary format', /neither text/],
  ])('%j', async (content, message) => {
    expect(await refusalOf(content)).toMatch(message)
  })

  test('a missing file, a folder, and a file past the limit', async () => {
    expect(await refusalAt(join(folder, 'absent.csv'))).toMatch(/absent.csv: there is no such file/)
    expect(await refusalAt('.')).toMatch(/folder/)
    const path = save('')
    truncateSync(path, MAX_BYTES + 1)
    expect(await refusalAt(path)).toMatch(/limit of 200 MB/)
  })
})

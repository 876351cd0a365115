import { describe, expect, test } from 'vitest'
import { amountsOf, read, refusalOf, tableOf } from './fixtures.js'

describe('money beside the claim', () => {
  test.each([
    ['Claim', 'Recovery amount'],
    ['Claim', 'Reserve'],
    ['Claim', 'Amount insured'],
    ['Loss', 'Legal costs'],
    ['Incurred', 'Expenses paid'],
    ['Loss net of recoveries', 'Amount (recovered)'],
    ['Insured loss', 'Insured amount'],
    ['Schaden', 'Regressbetrag'],
    ['Schaden', 'Anwaltskosten'],
    ['Sinistre', 'Montant assuré'],
    ['Siniestro', 'Importe recobrado'],
    ['Sinistro', 'Importo spese legali'],
  ])('%s is read, and not %s', async (claim, other) => {
    expect(await amountsOf(`${other},${claim}\n10.5,900.25\n3.5,70.5`)).toEqual([900.25, 70.5])
  })

  test.each(['Claim,Towing cost', 'Brandskada,Reserve'])('%s needs the option', async (header) => {
    expect(await refusalOf(`${header}\n900.25,10.5\n70.5,3.5`)).toMatch(/several columns.*--amount/)
  })

  test('alone, it is read with a warning', async () => {
    expect((await read('Reserve\n5\n9')).warnings.join()).toMatch(/names other money/)
  })
})

describe('several rows for one claim', () => {
  const rows = 'A1,2021-06-30,100\nB2,2021-06-30,40\nA1,2022-06-30,70\nA1,2021-12-31,130'

  test.each([
    ['Claim no,Payment date,Amount', [300, 40]],
    ['Schaden-Nr,Datum,Zahlung', [300, 40]],
    ['N° de sinistre,Date,Montant', [300, 40]],
    ['Ref,Date,Payment', [300, 40]],
    ['Claim,Date,Payment', [300, 40]],
    ['Claim ID,Valuation date,Incurred', [70, 40]],
    ['Claim ID,As at,Amount', [70, 40]],
    ['Claim #,Date,Cumulative paid', [70, 40]],
  ])('under %s', async (header, amounts) => {
    expect(await amountsOf(`${header}\n${rows}`)).toEqual(amounts)
  })

  test('the option names the column, or says that there is none', async () => {
    expect(await amountsOf(`Case,Date,Amount\n${rows}`, { claimId: 'case' })).toEqual([300, 40])
    expect(await amountsOf(`Claim no,Date,Amount\n${rows}`, { claimId: 'none' })).toHaveLength(4)
    expect((await read(`Ref,Date,Amount\n${rows}`)).warnings.join()).toMatch(/"Ref" repeats.*--claim-id/)
  })

  test('amounts that never fall may be running totals', async () => {
    const content = tableOf('Claim no,Paid', 15, (i) => `C${Math.floor(i / 3)},${10 + i}`)
    expect(await refusalOf(content)).toMatch(/running totals.*--claim-id/)
    expect(await amountsOf(content, { claimId: '1' })).toEqual([33, 42, 51, 60, 69])
  })

  test('reserves and recoveries are not summed with payments unasked', async () => {
    expect(await refusalOf('Claim no,Type,Amount\nA,Payment,50\nA,Reserve,20')).toMatch(
      /reserves and recoveries/,
    )
  })

  test('a reference used again for another loss is another claim', async () => {
    const content = 'Claim no,Loss date,Paid\n1,2021-02-03,5\n1,2022-04-05,7\n1,2021-02-03,1'
    expect(await amountsOf(content)).toEqual([6, 7])
    expect(await refusalOf('Claim no,Year,Amount\n1,2021,5\n2,2021,9\n1,2022,3')).toMatch(/afresh each year/)
  })

  test('an amount repeated on each row of its claim counts once', async () => {
    expect(await amountsOf('Claim no,Claimant,Incurred\nA,Ann,50\nA,Bo,50\nB,Cy,8')).toEqual([50, 8])
  })

  test('recoveries are netted, dropped or refused', async () => {
    const content = 'Claim no,Payment\nA,0.3\nB,50\nA,-0.1\nC,-4\nA,-0.2\nB,-20'
    expect(await refusalOf(content)).toMatch(/line 4.*--negative/)
    expect(await amountsOf(content, { negative: 'net' })).toEqual([0, 30])
    expect(await amountsOf(content, { negative: 'drop' })).toEqual([0.3, 50])
    expect(await refusalOf('Amount\n5\n-2', { negative: 'net' })).toMatch(/line 3.*--claim-id/)
  })

  test.each([
    'Origin,12,24,36\n2020,10,15,17\n2021,11,18,\n2022,9,,',
    'Claim,dev1,dev2,dev3\nA,10,15,17\nB,11,18,20',
    'Accident year,Development,Paid\n2020,1,10\n2020,2,15\n2020,3,17\n2021,1,11\n2021,2,18\n2022,1,9',
    'Accident year,Payment year,Paid\n2020,2020,10\n2020,2021,5\n2020,2022,2\n2021,2021,11\n2021,2022,7\n2022,2022,9',
  ])('%j is refused as a triangle', async (content) => {
    expect(await refusalOf(content)).toMatch(/run-off triangle/)
  })
})

describe('a count column', () => {
  test.each(['Frequency', 'No. of claims', 'Anzahl Schäden', 'Nombre de sinistres', 'Claims', 'n'])(
    '%s weights a frequency table',
    async (header) => {
      expect(await amountsOf(`Amount,${header}\n100,3\n250,0\n400,1`)).toEqual([100, 100, 100, 400])
    },
  )

  test.each([
    'Year,Claim count,Amount\n2020,31,52000\n2021,28,61000\n2022,40,70500',
    'Region,Claim count,Average cost\nN,31,520\nS,28,610',
  ])('totals and means are refused in %j', async (content) => {
    expect(await refusalOf(content, { count: 'Claim count' })).toMatch(/do not show their sizes/)
  })

  test('rows that may hold either need the option', async () => {
    const content = 'Amount,Count\n500,2\n90,1\n700,1'
    expect(await refusalOf(content)).toMatch(/size of each or their total.*--count/)
    expect(await amountsOf(content, { count: 'count' })).toEqual([500, 500, 90, 700])
    expect(await amountsOf(content, { count: 'none' })).toEqual([500, 90, 700])
    expect(await refusalOf('Amount,Count\n500,2.5')).toMatch(/line 2.*not a number of claims/)
  })

  test("a policy's total is shared among its claims, with a warning", async () => {
    const content = tableOf('PolicyID,ClaimNb,ClaimAmount', 8, (i) => `${i},${[0, 2][i] ?? 1},${100 * i}`)
    const { amounts, warnings } = await read(content)
    expect([...amounts]).toEqual([50, 50, 200, 300, 400, 500, 600, 700])
    expect(warnings.join()).toMatch(/2 of the 8 claims/)
  })
})

describe('limits', () => {
  test.each([
    ['Paid,Policy limit\n40,90\n90,90\n7,90', {}, [0, 1, 0], 90],
    ['Paid,Limit\n40,40\n90,unlimited\n7,50', {}, [1, 0, 0], undefined],
    ['Paid,Limit,Deductible\n40,100,10\n90,100,10', {}, [0, 1], 90],
    ['Paid,Limit\n0.25,1.500\n1.500,1.500', {}, [0, 1], 1.5],
    ['Paid;Limit\n25;1.500\n1500;1.500', {}, [0, 1], 1500],
    ['Paid,Censored\n90,yes\n90,TRUE\n7,no', {}, [1, 1, 0], 90],
    ['Paid,Uncensored\n40,0\n90,1', {}, [1, 0], undefined],
    ['Paid,Sum insured\n40,40\n90,200', {}, [1, 0], undefined],
    ['Paid,Most\n40,40\n9,40', { limit: 'most' }, [1, 0], 40],
    ['Paid\n40\n90\n7', { limit: '40' }, [1, 1, 0], 40],
    ['Claim no,Payment,Limit\nA,0.1,0.3\nA,0.2,0.3\nB,0.1,0.3', {}, [1, 0], 0.3],
  ])('in %j', async (content, options, flags, limit) => {
    expect((await read(content, options)).censoring).toEqual({ isCensored: Uint8Array.from(flags), limit })
  })

  test('a limit that claims exceed caps them only if it is stated', async () => {
    const content = 'Loss,Limit\n40,50\n90,50'
    const { amounts, censoring, warnings } = await read(content)
    expect([[...amounts], censoring]).toEqual([[40, 90], undefined])
    expect(warnings.join()).toMatch(/above the limit on line 3/)
    expect(await amountsOf(content, { limit: 'Limit' })).toEqual([40, 50])
  })

  test('a pile of claims at the largest amount is pointed out', async () => {
    expect((await read('Loss\n75\n12\n75\n30\n75\n8')).warnings.join()).toMatch(/exactly 75.*--limit/)
  })
})

test('lines are named in their order of appearance', async () => {
  const content = 'Line,Amount\nMotor,5\nFire,9\nmotor,2'
  expect((await read(content, { by: 'line' })).lines).toEqual({
    names: ['Motor', 'Fire'],
    of: Uint32Array.of(0, 1, 0),
  })
  expect(await refusalOf(`${content}\n,4`, { by: 'line' })).toMatch(/line 5 has no "Line"/)
})

test.each(['Total loss', 'Total theft', 'Pérdida total', 'Total'])('%s is a type of claim', async (type) => {
  const { amounts, warnings } = await read(`Type,Amount\nPartial,20\n${type},20\nPartial,5\n${type},90`)
  expect([[...amounts], warnings]).toEqual([[20, 20, 5, 90], []])
})

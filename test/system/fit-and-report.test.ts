import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ruinwise, scratch } from '../support/command.js'

const { folder, write } = scratch()
const DATED = 'Date,Loss\n2020-02-01,10\n2020-09-15,0\n2021-03-01,30\n2021-11-20,50\n'
const PLAIN = { claimRate: 1, claims: { law: 'exponential', mean: 1 }, premium: 1.5, capital: 6 }

test('fit reads standard input, names its flags, and does not replace its input', () => {
  const done = ruinwise(['fit', '-', '--law', 'exponential', '--years', '6'], { input: DATED })
  expect(done.stdout).toMatch(/Claim rate +0.50 ± 0.29 a year/)
  expect(done.stderr).toMatch(/--years is 6, but the dates cover 2 years/)
  const path = write('input.csv', DATED)
  expect(ruinwise(['fit', path, '-o', path])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/is an input file/),
  })
  expect(readFileSync(path, 'utf8')).toBe(DATED)
})

test('report takes the format from the ending, and refuses what it cannot write', () => {
  const [model, output] = [write('model.json', PLAIN), join(folder, 'report.md')]
  const { status, stdout } = ruinwise(['report', model, '--target', '1%', '-o', output, '--json'])
  expect([status, JSON.parse(stdout).target]).toEqual([0, 0.01])
  expect(readFileSync(output, 'utf8')).toMatch(/^# Ruin report\n\n## The answer/)
  expect(ruinwise(['report', model, '-o', 'report.pdf'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--output: .*print the HTML/),
  })
  expect(ruinwise(['report', model, '-o', model]).stderr).toMatch(/is an input file/)
})

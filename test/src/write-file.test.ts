import { chmodSync, chownSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { checkOutput, writeAtomically } from '../../src/files/write-file.js'
import { scratch } from '../support/command.js'

const { folder, write } = scratch()

function link(name, target) {
  symlinkSync(target, join(folder, name))
  return join(folder, name)
}

test.each(['600', '664', '666', '775'])(
  'a replaced file keeps the mode %s, whatever the umask',
  async (mode) => {
    const path = write(`mode-${mode}`, 'old')
    chmodSync(path, mode)
    await writeAtomically(link(`to-${mode}`, path), 'new')
    expect([readFileSync(path, 'utf8'), (statSync(path).mode & 0o777).toString(8)]).toEqual(['new', mode])
  },
)

test.runIf(process.getuid?.() === 0)('a file that root replaces keeps its owner and group', async () => {
  const path = write('owned', 'old')
  chownSync(path, 1234, 5678)
  await writeAtomically(path, 'new')
  expect(statSync(path)).toMatchObject({ uid: 1234, gid: 5678 })
})

test('a chain of links to a file that is yet to be made stays a chain', async () => {
  write('year/quarter/other', '')
  link('latest', 'year/quarter')
  link('year/quarter/result', '../made')
  const path = link('first', 'latest/result')
  await writeAtomically(path, 'new')
  expect([lstatSync(path).isSymbolicLink(), readFileSync(join(folder, 'year/made'), 'utf8')]).toEqual([
    true,
    'new',
  ])
})

test('a link that leads nowhere is refused before any work', async () => {
  await expect(checkOutput(link('loop', 'loop'))).rejects.toThrow(/its symbolic links form a loop/)
  await expect(checkOutput(link('astray', 'missing/file'))).rejects.toThrow(/its folder does not exist/)
})

test('a write that fails midway leaves the old file', async () => {
  const path = write('kept', 'old')
  function* halting() {
    yield Buffer.from('half')
    throw new Error('halted')
  }
  await expect(writeAtomically(link('to-kept', path), halting())).rejects.toThrow(/halted/)
  expect(readFileSync(path, 'utf8')).toBe('old')
})

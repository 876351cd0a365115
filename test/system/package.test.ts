import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { beforeAll, expect, test } from 'vitest'
import { ROOT, scratch } from '../support/command.js'
import { GAMMA } from '../support/models.js'
import { closedPort, urlFor } from '../support/redis.js'
import { expectNear } from '../support/statistics.js'

const { folder, write } = scratch()
const shell = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] })

/** A repository of the working tree, so that packing it builds there and leaves this folder's dist alone. */
function snapshot() {
  const copy = join(folder, 'source')
  const files = shell(
    ROOT,
    'git',
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
    '--deduplicate',
  ).split('\0')
  const deleted = shell(ROOT, 'git', 'ls-files', '-z', '--deleted').split('\0')
  for (const file of files.filter((name) => !deleted.includes(name)))
    cpSync(join(ROOT, file), join(copy, file))
  shell(copy, 'git', 'init', '-q')
  shell(copy, 'git', 'add', '-A')
  shell(
    copy,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '-qm',
    'Snapshot',
  )
  return copy
}

const USER_SCRIPT = `
import { calibrate, loadModel, toPromise } from 'ruinwise'
let workers = 0
process.on('worker', () => workers++)
const model = await toPromise(loadModel('model.json'))
const result = await toPromise(calibrate({ for: 'premium', target: 0.005, paths: 2e7, threads: 2 })(model))
console.log(JSON.stringify({ ...result, workers }))
`

const home = dirname(write('user/package.json', { private: true }))

let repository

beforeAll(() => {
  repository = `git+${pathToFileURL(snapshot()).href}`
  write('user/model.json', GAMMA)
  const tarball = shell(home, 'npm', 'pack', '--silent', repository).trim().split('\n').at(-1)
  shell(home, 'npm', 'install', '--no-audit', '--no-fund', `./${tarball}`)
})

test('the package, packed from a git URL and installed elsewhere, calibrates with threads', () => {
  const library = JSON.parse(shell(home, process.execPath, write('user/use.mjs', USER_SCRIPT)))
  expect(library).toMatchObject({ workers: 1, warnings: [], converged: true })
  expectNear(library, 8.935595409, 0.01)

  const flags = ['--for', 'premium', '--target', '0.005', '--paths', '2e7', '--threads', '2', '--json']
  const command = JSON.parse(shell(home, 'npx', '--no', 'ruinwise', 'calibrate', 'model.json', ...flags))
  expect(command).toMatchObject({ value: library.value, warnings: [] })
})

test('require gives what import gives, and finds the schema', () => {
  const script = `const library = require('ruinwise')
    import('ruinwise').then(({ estimate }) =>
      console.log(typeof estimate, estimate === library.estimate, require('ruinwise/model.schema.json').title))`
  expect(shell(home, process.execPath, write('user/use.cjs', script))).toBe('function true Ruinwise model\n')
})

test('a batch needs no more packages, and a cluster says how to add its two', async () => {
  const run = (...flags) =>
    spawnSync('npx', ['--no', 'ruinwise', 'batch', 'estimate', 'model.json', ...flags], {
      cwd: home,
      encoding: 'utf8',
    })
  expect(run()).toMatchObject({ status: 0, stdout: expect.stringContaining('"status":"ok"') })
  expect(run('--redis', urlFor(await closedPort()))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('npm install bullmq ioredis'),
  })
})

function expectPage(cwd) {
  shell(cwd, 'npx', '--no', 'ruinwise', 'explore', '-o', 'page.html')
  const page = readFileSync(join(cwd, 'page.html'), 'utf8')
  for (const part of ["default-src 'none'", '"title":"An example book"', 'Solve for this', 'self.onmessage'])
    expect(page.includes(part), part).toBe(true)
}

test('installed from a tarball, explore writes its page', () => expectPage(home))

test('installed from a git URL, explore writes its page', () => {
  const other = dirname(write('other/package.json', { private: true }))
  shell(other, 'npm', 'install', '--no-audit', '--no-fund', repository)
  expectPage(other)
})

/** Each page runs from top to bottom in a folder of its own, which holds the examples and the built package. */
import { execFile, spawn } from 'node:child_process'
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { parse } from 'yaml'
import manifest from '../../package.json'
import * as library from '../../src/index.js'
import { BASE } from '../support/batch.js'
import { COMMAND, ROOT, scratch } from '../support/command.js'
import { startRedis } from '../support/redis.js'

const { loadModel, toPromise } = library

vi.setConfig({ maxConcurrency: 2 })

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]
/** A word in capitals, such as MODEL, makes a command a synopsis. */
const PLACEHOLDER = /(?<=^|\s)[A-Z]+(?=[\s=\]]|$)|\.\.\./

const { folder, write } = scratch()
const helps = new Map()
let redis, env

beforeAll(async () => {
  redis = await startRedis()
  chmodSync(write('bin/ruinwise', `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`), 0o755)
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(ROOT, join(folder, 'node_modules/ruinwise'))
  for (const name of ['fast-check', 'fp-ts', 'tsx'])
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name))
  env = {
    ...process.env,
    PATH: `${join(folder, 'bin')}${delimiter}${process.env.PATH}`,
    REDIS_URL: redis.url,
  }
})

afterAll(() => redis?.stop())

/** Rejects unless the exit status is 0. */
const run = (cwd, file, ...args) => promisify(execFile)(file, args, { cwd, env })

/** Fenced blocks, and commands within a line of prose. */
const snippetsOf = (page) =>
  [
    ...readFileSync(join(ROOT, page), 'utf8').matchAll(
      /^```(\w*)\n(.*?)^```$|`((?:npx )?ruinwise [^`]+|npm [^`]+)`/gms,
    ),
  ].map(([, language, block, inline]) =>
    inline ? { language: 'sh', text: inline, isInline: true } : { language, text: block },
  )

async function checkSynopsis(line) {
  const words = /^ruinwise((?: [a-z]+)*)/.exec(line)[1].split(' ').slice(1)
  const key = words.join(' ')
  if (!helps.has(key)) helps.set(key, run(folder, process.execPath, COMMAND, ...words, '--help'))
  const { stdout } = await helps.get(key)
  expect(stdout).toContain(`Usage: ruinwise ${key}`.trim())
  for (const [flag] of line.matchAll(/(?<=[\s[])--?[a-z][a-z-]*/g)) expect(stdout, line).toContain(flag)
}

/** .ci/run and the package test run npm's own commands, and the benchmarks need a quiet machine. */
function checkNpm(line) {
  const [, verb, script] = line.split(' ')
  if (verb === 'run') expect(Object.keys(manifest.scripts)).toContain(script)
  else expect(['ci', 'test', 'install']).toContain(verb)
}

async function runCommands({ text, isInline }, cwd, onTestFinished) {
  for (const given of text.replaceAll('\\\n', '').split(/\n| && /)) {
    const line = given.replace(/^npx (?=ruinwise)|(^|\s)#.*/g, '').trim()
    if (line.startsWith('npm ')) checkNpm(line)
    else if (isInline && (PLACEHOLDER.test(line) || /^ruinwise( [a-z]+)+$/.test(line)))
      await checkSynopsis(line)
    else if (line.startsWith('ruinwise worker')) {
      const worker = spawn('bash', ['-c', `exec ${line}`], { cwd, env })
      onTestFinished(() => void worker.kill('SIGKILL'))
      expect(String(await new Promise((resolve) => worker.stderr.once('data', resolve)))).toContain(
        'takes jobs',
      )
    } else if (line !== '')
      expect((await run(cwd, 'bash', '-o', 'pipefail', '-c', line)).stdout).not.toMatch(/NaN|undefined/)
  }
}

/** A few keys alone are tried as part of a whole model. */
async function loadSnippet(text, name) {
  const data = parse(text)
  await toPromise(
    loadModel(
      write(
        `${name}/examples/snippet.json`,
        ['geometry', 'claims', 'lines'].some((key) => key in data) ? data : { ...BASE, ...data },
      ),
    ),
  )
}

test.concurrent.for(PAGES)('every command and snippet in %s runs', async (page, { onTestFinished }) => {
  const name = page.replace(/\W/g, '-')
  const cwd = join(folder, name)
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true })
  for (const snippet of snippetsOf(page)) {
    const { language, text } = snippet
    if (language === 'sh') await runCommands(snippet, cwd, onTestFinished)
    else if (language === 'yaml' || language === 'json') await loadSnippet(text, name)
    else if (language === 'ts')
      await run(cwd, process.execPath, '--import', 'tsx', write(`${name}/snippet.mts`, text))
    else if (language === 'cjs') await run(cwd, process.execPath, write(`${name}/snippet.cjs`, text))
    else if (language === 'csv') expect(readFileSync(join(ROOT, 'examples/scenarios.csv'), 'utf8')).toBe(text)
    else expect(language, 'a block is run, or else is output and marked as text').toBe('text')
  }
})

const proseOf = (page) => readFileSync(join(ROOT, page), 'utf8').replace(/^```.*?^```$/gms, '')

/** The anchors that GitHub gives to a page's headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  )

test('every relative link and anchor resolves', () => {
  const exists = (path) => existsSync(join(ROOT, path))
  const broken = [...PAGES, ...['CONTRIBUTING.md', 'CHANGELOG.md'].filter(exists)].flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page
        return !exists(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor))
      })
      .map(([link]) => `${page}: ${link.slice(2, -1)}`),
  )
  expect(broken).toEqual([])
})

test('the API reference has a row for each export, and for nothing else', async () => {
  const rows = readFileSync(join(ROOT, 'docs/reference/api.md'), 'utf8')
    .split('\n## Types')[0]
    .matchAll(/^\| `(\w+)/gm)
  expect([...rows].map(([, name]) => name).sort()).toEqual(Object.keys(library).sort())
})

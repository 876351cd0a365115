import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import license, { type Dependency } from 'rollup-plugin-license'
import { defineConfig, type UserConfig } from 'tsdown'
import { modelSchema } from './src/files/model-schema.js'

/** Packages that share a licence text are listed together above one copy of it. */
function notices(bundled: Dependency[]): string {
  const byText = new Map<string, string[]>()
  for (const { name, license: id, licenseText, noticeText } of bundled) {
    const text = [licenseText ?? `Licensed under ${id}.`, noticeText ?? ''].join('\n').trim()
    byText.set(text, [...(byText.get(text) ?? []), name ?? ''])
  }
  const sections = [...byText].map(([text, names]) => `${names.sort().join('\n')}\n\n${text}`)
  return ['The files in this folder include code from these packages.', ...sections].join(
    `\n\n${'-'.repeat(78)}\n\n`,
  )
}

/** The library's entry points. Each also needs a line in `exports` of package.json. */
const LIBRARY = { index: 'src/index.ts', verify: 'src/verify/index.ts' }

/** `require` loads the ES modules themselves, so that a program which mixes it with `import` has one copy of them. */
function addRequire(folder: string): void {
  for (const name of Object.keys(LIBRARY))
    writeFileSync(`${folder}/${name}.cjs`, `module.exports = require('./${name}.js')\n`)
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.d.ts'))) {
    const types = readFileSync(`${folder}/${file}`, 'utf8').replace(/(["']\.\/[^"']+)\.js(?=["'])/g, '$1.cjs')
    writeFileSync(`${folder}/${file.replace(/ts$/, 'cts')}`, types)
  }
}

const BROWSER_HOST = resolve('src/running/browser-host.ts')
const worker = 'src/running/worker.ts'
const asModules = { 'fp-ts/lib': 'fp-ts/es6', 'io-ts': 'io-ts/es6/index.js' }

const bundle = (outDir: string, entry: Record<string, string>): UserConfig => ({
  entry,
  outDir,
  target: 'node20',
  fixedExtension: false,
  logLevel: 'warn',
  checks: { pluginTimings: false },
  outputOptions: { comments: false },
  plugins: [
    license({ thirdParty: { output: { file: `${outDir}/THIRD-PARTY-NOTICES.txt`, template: notices } } }),
  ],
})

const forBrowser = (outDir: string, entry: Record<string, string>, alias = {}): UserConfig => ({
  ...bundle(outDir, entry),
  platform: 'browser',
  target: 'es2023',
  dts: false,
  minify: true,
  outputOptions: { comments: false, codeSplitting: false },
  alias: { ...asModules, './host.js': BROWSER_HOST, '../running/host.js': BROWSER_HOST, ...alias },
  // seedrandom tries Node's crypto for a seed of its own, and does without.
  inputOptions: { resolve: { aliasFields: [] } },
  deps: { alwaysBundle: (id) => id !== 'crypto', neverBundle: ['crypto'], onlyBundle: false },
})

const standIn = (name: string): string => resolve(`src/explore/stand-ins/${name}.ts`)

/** With these, the claims reader, the fit and the report run in the page as they are. */
const STAND_INS = {
  'node:buffer': standIn('buffer'),
  'node:crypto': standIn('absent'),
  'node:fs/promises': standIn('files'),
  'node:path': 'pathe',
  'node:util': standIn('util'),
  'node:zlib': standIn('zlib'),
  './write-file.js': standIn('absent'),
  '../files/write-file.js': standIn('absent'),
  '../files/load-model.js': standIn('absent'),
  '../../verify/verify.js': standIn('absent'),
}

/** The two scripts that `ruinwise explore` puts into its page. A page on disk cannot start a module as a worker. */
const forPage = (part: string, entry: string): UserConfig => ({
  ...forBrowser(`dist/explore/${part}`, { main: `src/explore/${part}/${entry}` }, STAND_INS),
  format: 'iife',
  tsconfig: 'src/explore/page/tsconfig.json',
  outputOptions: { comments: false, codeSplitting: false, entryFileNames: '[name].js' },
  inputOptions: (options) => ({
    ...options,
    resolve: { ...options.resolve, aliasFields: [] },
    transform: { ...options.transform, inject: { Buffer: [standIn('buffer'), 'Buffer'] } },
  }),
})

// stdlib is some hundred small packages, which take longer to load than most runs, so every build includes it.
// The command also includes whatever else it loads at every start, and the browser's file includes everything.
export default defineConfig([
  {
    ...bundle('dist/lib', { ...LIBRARY, worker }),
    dts: { entry: Object.values(LIBRARY) },
    hooks: {
      'build:done': () => {
        addRequire('dist/lib')
        writeFileSync('dist/lib/model.schema.json', JSON.stringify(modelSchema, null, 2))
      },
    },
    deps: { onlyBundle: [/^@stdlib\//] },
  },
  {
    ...bundle('dist/cli', { ruinwise: 'src/cli/main.ts', 'job-thread': 'src/batch/job-thread.ts', worker }),
    dts: false,
    alias: asModules,
    deps: {
      alwaysBundle: (id) =>
        !/^(yaml|fast-check|bullmq|ioredis|cli-progress|fflate|linkedom|@observablehq\/plot)$/.test(id),
      onlyBundle: false,
    },
  },
  forBrowser('dist/browser', { ruinwise: 'src/browser.ts' }),
  forPage('page', 'main.tsx'),
  forPage('worker', 'main.ts'),
])

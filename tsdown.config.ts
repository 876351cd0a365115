import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import license, { type Dependency } from 'rollup-plugin-license'
import { defineConfig, type UserConfig } from 'tsdown'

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

const bundle = (outDir: string, entry: Record<string, string>): UserConfig => ({
  entry: { ...entry, worker: 'src/running/worker.ts' },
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

// stdlib is some hundred small packages, which take longer to load than most runs, so both builds include it.
// The command also includes whatever else it loads at every start.
export default defineConfig([
  {
    ...bundle('dist/lib', LIBRARY),
    dts: { entry: Object.values(LIBRARY) },
    hooks: { 'build:done': () => addRequire('dist/lib') },
    deps: { onlyBundle: [/^@stdlib\//] },
  },
  {
    ...bundle('dist/cli', { ruinwise: 'src/cli/main.ts' }),
    dts: false,
    alias: { 'fp-ts/lib': 'fp-ts/es6', 'io-ts': 'io-ts/es6/index.js' },
    deps: {
      alwaysBundle: (id) => !/^(yaml|fast-check|cli-progress|fflate|linkedom|@observablehq\/plot)$/.test(id),
      onlyBundle: false,
    },
  },
])

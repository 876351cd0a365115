/** Every public function documents its arguments and its result, and has an example that runs. */
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import type TypeScript from 'typescript'
import { expect, test } from 'vitest'
import * as browser from '../../src/browser.js'
import * as library from '../../src/index.js'
import * as verification from '../../src/verify/index.js'

// An import would scan the whole compiler for its named exports.
const ts: typeof TypeScript = createRequire(import.meta.url)('typescript')

const ENTRIES = ['src/index.ts', 'src/browser.ts', 'src/verify/index.ts']
const exported = { ...browser, ...library, ...verification }
const functions = Object.entries(exported).filter(
  ([, value]) => typeof value === 'function' && value !== library.RuinwiseError,
)

// To be quick, the compiler reads only the files that the entries name, and the wrapper of their functions.
const named = ENTRIES.flatMap((entry) =>
  ts
    .preProcessFile(readFileSync(entry, 'utf8'))
    .importedFiles.map(({ fileName }) => join(dirname(entry), fileName.replace(/js$/, 'ts'))),
)
const ES5 = join(dirname(ts.getDefaultLibFilePath({})), 'lib.es5.d.ts')
const program = ts.createProgram([...ENTRIES, ...named, 'src/api/guards.ts', ES5], {
  module: ts.ModuleKind.NodeNext,
  types: [],
  noLib: true,
  noResolve: true,
})
const checker = program.getTypeChecker()
const symbols = new Map(
  ENTRIES.flatMap((file) => program.getSourceFile(file) ?? [])
    .flatMap((source) => checker.getSymbolAtLocation(source) ?? [])
    .flatMap((module) => checker.getExportsOfModule(module))
    .map((symbol) => [symbol.name, checker.getAliasedSymbol(symbol)]),
)

/** The examples run after the very preamble that the reference shows, less its imports. */
const [, shown] =
  /## Examples in your editor.*?```ts\n(.*?)```/s.exec(readFileSync('docs/reference/api.md', 'utf8')) ?? []
const preamble = shown.replace(/^import .*$/gm, '')
const scope = { ...exported, fc, E }

/** Gives the values that the example declares. */
function run(example: string): Promise<unknown[]> {
  const declared = [...example.matchAll(/^const (.*?) = /gm)].map(([, pattern]) =>
    pattern.replace(/\w+:|[{}[\]]/g, ''),
  )
  const body = `return (async () => { ${preamble}\n{ ${example}\nreturn [${declared.join()}] } })()`
  return new Function(...Object.keys(scope), body)(...Object.values(scope))
}

test.for(functions)('%s is documented, and its example runs', async ([name]) => {
  const symbol = symbols.get(name) ?? expect.unreachable('it has no declaration')
  const texts = (tag: string): string[] =>
    symbol
      .getJsDocTags()
      .filter((found) => found.name === tag)
      .map(({ text }) => ts.displayPartsToString(text))
  const [{ parameters }] = checker.getTypeOfSymbol(symbol).getCallSignatures()

  expect(symbol.getDocumentationComment(checker), 'a summary').not.toEqual([])
  // The compiler calls a destructured argument __0.
  expect(texts('param').map((text) => text.split(' ')[0])).toEqual(
    parameters.map(({ name }) => (name.startsWith('__') ? expect.any(String) : name)),
  )
  expect(texts('returns'), '@returns').toEqual([expect.stringMatching(/\w/)])
  expect(texts('example'), '@example').not.toEqual([])
  for (const example of texts('example')) {
    expect(example).toContain(`${name}(`)
    expect(await run(example)).not.toContain(undefined)
  }
})

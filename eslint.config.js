import { builtinModules } from 'node:module'
import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import tseslint from 'typescript-eslint'
import { noCycle } from './eslint.cycles.js'

const LAYERS = ['models', 'sensitivity', 'optimizers', 'src']

const fpTsAsFiles = {
  regex: '^fp-ts(?!/lib/\\w+\\.js$)',
  message: 'Node resolves only fp-ts/lib/<Module>.js from an ES module.',
}

/** A pure layer imports from the layers before it, and uses nothing of Node's. */
const pureLayer = (layer, index) => ({
  files: [`${layer}/**`],
  rules: {
    'no-restricted-globals': ['error', 'process', 'Buffer', 'require', 'performance', 'Date'],
    'no-restricted-syntax': ['error', { selector: 'ImportExpression', message: 'Import statically here.' }],
    'no-restricted-imports': [
      'error',
      {
        paths: builtinModules,
        patterns: [
          fpTsAsFiles,
          { regex: '^node:', message: `${layer}/ runs in a browser too.` },
          {
            regex: `^(\\.\\./)+(${LAYERS.slice(index + 1).join('|')})/`,
            message: `Imports point one way: ${LAYERS.join(' <- ')}.`,
          },
        ],
      },
    ],
  },
})

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { rules: { 'no-restricted-imports': ['error', { patterns: [fpTsAsFiles] }] } },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: LAYERS.map((layer) => `${layer}/**/*.ts`),
    plugins: { imports: { rules: { 'no-cycle': noCycle } } },
    rules: { 'imports/no-cycle': 'error' },
  },
  LAYERS.slice(0, -1).map(pureLayer),
)

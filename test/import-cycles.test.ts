import { fileURLToPath } from 'node:url'
import { ESLint } from 'eslint'
import { expect, test } from 'vitest'

const eslint = new ESLint({ cwd: fileURLToPath(new URL('..', import.meta.url)) })

test.each([
  ["export { estimate } from './api/estimate.js'", 1],
  ["export const later = import('./api/estimate.js')", 1],
  ["export type { EstimateResult } from './api/estimate.js'", 0],
])('the linter on %s in a file that it imports', async (line, cycles) => {
  const [{ messages }] = await eslint.lintText(line, { filePath: 'src/version.ts' })
  expect(messages.filter(({ ruleId }) => ruleId === 'imports/no-cycle')).toHaveLength(cycles)
})

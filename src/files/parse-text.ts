/** JSON or YAML text as plain data. */
import { badInput } from '../../models/failure.js'

export const TEXT_LIMITS = { yamlLength: 1e6, nesting: 32 } as const

const STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"/g

/** JSON.parse takes the last of two equal keys without a word, so the colons are counted before and after. */
const countKeys = (json: string): number => json.replace(STRING, '').split(':').length

function checkNesting(text: string): void {
  // YAML also nests by markers along one line.
  const isChained = new RegExp(`^(?:[ \\t]*[-?] ){${TEXT_LIMITS.nesting + 1}}`, 'm').test(text)
  if (isChained) throw badInput(`it nests deeper than ${TEXT_LIMITS.nesting} levels`)
  let depth = 0
  for (const [bracket] of text.replace(STRING, '').matchAll(/[[\]{}]/g)) {
    depth += bracket === '[' || bracket === '{' ? 1 : -1
    if (depth > TEXT_LIMITS.nesting) throw badInput(`it nests deeper than ${TEXT_LIMITS.nesting} levels`)
  }
}

function parseJson(text: string): { readonly data: unknown } | { readonly fault: string } {
  try {
    const data: unknown = JSON.parse(text)
    return countKeys(text) === countKeys(JSON.stringify(data)) ? { data } : { fault: 'a key is given twice' }
  } catch (error) {
    return { fault: (error as Error).message }
  }
}

/** YAML holds JSON, and its parser names the line of a fault. JSON goes first only because it is far quicker. */
export async function parseText(text: string): Promise<unknown> {
  checkNesting(text)
  const json = parseJson(text)
  if ('data' in json) return json.data
  if (text.length > TEXT_LIMITS.yamlLength) {
    throw badInput(
      `it is not valid JSON (${json.fault}), and too long for YAML (${TEXT_LIMITS.yamlLength} characters at most)`,
    )
  }
  const { parseYaml } = await import('./parse-yaml.js')
  // A line of // comment, as editors allow in JSON, becomes a YAML comment.
  return parseYaml(text.replace(/\r(?!\n)/g, '\n').replace(/^([ \t]*)\/\//gm, '$1#'))
}

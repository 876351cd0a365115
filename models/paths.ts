/** Reading and replacing an entry of plain data by its dotted path, such as `claims.weights.0`. */
import { isMapping } from './codecs/combinators.js'

const childOf = (node: unknown, key: string): unknown =>
  (isMapping(node) || Array.isArray(node)) && Object.hasOwn(node, key)
    ? (node as Readonly<Record<string, unknown>>)[key]
    : undefined

export const valueAt = (data: unknown, path: string): unknown => path.split('.').reduce(childOf, data)

/** The path of the mapping or list that holds an entry. */
export const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('.')))

/** A copy with one entry replaced. It shares everything off the path, and makes mappings where the path has none. */
export function replaceAt(data: unknown, path: string, value: unknown): unknown {
  const replace = (node: unknown, [key, ...rest]: readonly string[]): unknown => {
    const child = rest.length === 0 ? value : replace(childOf(node, key), rest)
    if (Array.isArray(node) && /^\d+$/.test(key) && Number(key) < node.length)
      return node.with(Number(key), child)
    // A computed key is always an own property, even when it is "__proto__".
    return { ...(isMapping(node) ? node : {}), [key]: child }
  }
  return replace(data, path.split('.'))
}

/** A copy with each change made in turn. Null removes an entry. */
export const withChanges = (data: unknown, changes: readonly (readonly [string, unknown])[]): unknown =>
  changes.reduce((edited, [path, value]) => replaceAt(edited, path, value ?? undefined), data)

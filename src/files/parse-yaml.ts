/** YAML text as a finite tree of plain data, in time that grows in proportion to its length. */
import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  LineCounter,
  type Node,
  parseDocument,
  visit,
} from 'yaml'
import { badInput, RuinwiseError } from '../../models/failure.js'

const MOST_USES_OF_AN_ANCHOR = 100
const MOST_ALIASES = 1000
/** For each alias within an anchored entry, the parser walks all the nodes again. */
const MOST_WALKED = 2e6

/** Refuses a repeated key, a cycle, and aliases that would take long to resolve. */
function check(document: Document, placeOf: (node: Node) => string): void {
  const anchors = new Map<string, Node>()
  let [nodes, aliases, nested] = [0, 0, 0]
  visit(document, {
    Node: (_, node, ancestors) => {
      nodes++
      if (isAlias(node)) {
        aliases++
        if (ancestors.some((ancestor) => isNode(ancestor) && ancestor.anchor)) nested++
        if (ancestors.some((ancestor) => ancestor === anchors.get(node.source)))
          throw badInput(
            `it has a cycle: the alias *${node.source} at ${placeOf(node)} is inside the entry that it stands for`,
          )
      } else if (node.anchor) anchors.set(node.anchor, node)
      if (!isMap(node)) return
      const keys = new Set<unknown>()
      for (const key of node.items.map((pair) => pair.key).filter(isScalar)) {
        if (keys.has(key.value)) throw new Error(`Map keys must be unique at ${placeOf(key)}`)
        keys.add(key.value)
      }
    },
  })
  if (aliases > MOST_ALIASES || nested * nodes > MOST_WALKED)
    throw badInput(`it has too many aliases (${aliases}). Write their entries out`)
}

export function parseYaml(text: string): unknown {
  const lineCounter = new LineCounter()
  const placeOf = ({ range }: Node): string => {
    const { line, col } = lineCounter.linePos(range?.[0] ?? 0)
    return `line ${line}, column ${col}`
  }
  try {
    // The parser's own check of keys compares every pair of them.
    const document = parseDocument(text, { lineCounter, logLevel: 'error', merge: true, uniqueKeys: false })
    if (document.errors.length > 0) throw document.errors[0]
    check(document, placeOf)
    return document.toJS({ maxAliasCount: MOST_USES_OF_AN_ANCHOR })
  } catch (error) {
    if (error instanceof RuinwiseError) throw error
    const [cause] = (error as Error).message.split('\n')
    throw badInput(`it is neither JSON nor YAML: ${cause.replace(/:$/, '')}`)
  }
}

/** A lint rule against import cycles. Dynamic imports count; imports of types alone leave nothing to run, and do not. */
import { readFileSync, statSync } from 'node:fs'
import { dirname, relative, resolve } from 'node:path'
import ts from 'typescript'

function specifierOf(node) {
  if (ts.isImportDeclaration(node)) return !node.importClause?.isTypeOnly && node.moduleSpecifier
  if (ts.isExportDeclaration(node)) return !node.isTypeOnly && node.moduleSpecifier
  return (
    ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword && node.arguments[0]
  )
}

/** The project's files that a text imports, and where it does. */
function importsIn(file, text) {
  const found = []
  const visit = (node) => {
    const { text: name, end } = specifierOf(node) || {}
    if (name?.startsWith('.')) found.push({ to: resolve(dirname(file), name).replace(/\.js$/, '.ts'), end })
    ts.forEachChild(node, visit)
  }
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest))
  return found
}

/** By file and time of change, since an editor keeps the linter running. */
const known = new Map()

function importsOf(file) {
  const changed = statSync(file, { throwIfNoEntry: false })?.mtimeMs
  if (changed === undefined) return []
  if (known.get(file)?.changed !== changed)
    known.set(file, { changed, imports: importsIn(file, readFileSync(file, 'utf8')) })
  return known.get(file).imports
}

function route(from, goal, seen) {
  if (from === goal) return [goal]
  if (seen.has(from)) return undefined
  seen.add(from)
  for (const { to } of importsOf(from)) {
    const rest = route(to, goal, seen)
    if (rest) return [from, ...rest]
  }
  return undefined
}

export const noCycle = {
  meta: { type: 'problem' },
  create: ({ filename, sourceCode, cwd, report }) => ({
    Program() {
      const seen = new Set()
      for (const { to, end } of importsIn(filename, sourceCode.text)) {
        const cycle = route(to, filename, seen)?.map((file) => relative(cwd, file))
        if (cycle)
          report({ loc: sourceCode.getLocFromIndex(end), message: `Import cycle: ${cycle.join(' → ')}` })
      }
    },
  }),
}

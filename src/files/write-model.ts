import { createHash } from 'node:crypto'
import { dirname, join, parse } from 'node:path'
import { Document, isScalar, visit } from 'yaml'
import type { LawSpec } from '../../models/codecs/law-spec.js'
import type { ModelSpec } from '../../models/codecs/model-spec.js'
import { checkOutput, writeAtomically } from './write-file.js'

/** More values than this make a model file slow to read, and go into a claims file beside it. */
const MOST_INLINE = 5000

export function asYaml(data: unknown): string {
  const document = new Document(data, { aliasDuplicateObjects: false })
  visit(document, {
    Seq: (_, list) =>
      void (list.flow = list.items.every((item) => isScalar(item) && typeof item.value === 'number')),
    Map: (_, map) => void (map.flow = map.items.every(({ value }) => isScalar(value))),
  })
  // The library gives each number of a long list a line of its own.
  return document
    .toString({ lineWidth: 0, flowCollectionPadding: false })
    .replace(
      /^( *)((?:- )?\w+: \[)([-+\d.e, ]{90,})\]$/gm,
      (_, indent: string, key: string, numbers: string) =>
        `${indent}${key}${numbers.replace(/(.{1,90})(?: |$)/g, `\n${indent}    $1`)}]`,
    )
}

/** Writes a model, and returns the files written. `input` is a file that must not be replaced. */
export async function writeModel(path: string, model: ModelSpec, input?: string): Promise<string[]> {
  const files = new Map<string, string>()
  const stored = (law: LawSpec): unknown => {
    if (law.law === 'mixture') return { ...law, components: law.components.map(stored) }
    if (law.law !== 'empirical' || law.values.length <= MOST_INLINE) return law
    const text = `amount\n${law.values.join('\n')}\n`
    // Named by its content, it replaces no file of the user's, nor one that an older model needs.
    const file = `${parse(path).name}-${createHash('sha256').update(text).digest('hex').slice(0, 8)}.csv`
    files.set(join(dirname(path), file), text)
    return { law: 'empirical', file, decimal: 'point', above: law.above }
  }
  const withStored = (line: { readonly claims: LawSpec }): object => ({
    ...line,
    claims: stored(line.claims),
  })
  const lines =
    model.lines && Object.entries(model.lines).map(([name, line]) => [name, withStored(line)] as const)
  const data = lines ? { ...model, lines: Object.fromEntries(lines) } : withStored(model)
  files.set(path, /\.json$/i.test(path) ? `${JSON.stringify(data, null, 2)}\n` : asYaml(data))
  for (const [name, text] of files) {
    await checkOutput(name, input === undefined ? [] : [input])
    await writeAtomically(name, text)
  }
  return [...files.keys()]
}

import type { Block, Document, Row, Table } from '../blocks.js'

/** Whatever could start markup, a link or a new block is escaped. */
const plain = (text: string): string =>
  text.replace(/\s*[\r\n]\s*/g, ' ').replace(/[\\`*_[\]<>|&~#$@]|^[-+=]|:(?=\/\/)|(?<=www)\./gi, '\\$&')

const line = (cells: Row): string => `| ${cells.join(' | ')} |`

const table = ({ header, rows }: Table): string =>
  [header.map(plain), header.map((_, i) => (i === 0 ? '---' : '---:')), ...rows.map((row) => row.map(plain))]
    .map(line)
    .join('\n')

function fenced(text: string): string {
  const longest = [...text.matchAll(/`+/g)].reduce((most, [run]) => Math.max(most, run.length), 2)
  const fence = '`'.repeat(longest + 1)
  return `${fence}\n${text}\n${fence}`
}

function block(content: Block): string[] {
  switch (content.kind) {
    case 'lead':
    case 'text':
    case 'note':
      return [plain(content.text)]
    case 'code':
      return [fenced(content.text)]
    case 'attachment':
      return [`<details><summary>${plain(content.name)}</summary>`, fenced(content.text), '</details>']
    case 'warnings':
      return ['**Keep in mind**', content.items.map((item) => `- ${plain(item)}`).join('\n')]
    case 'table':
      return [table(content)]
    case 'chart':
      return content.table ? [table(content.table)] : []
  }
}

export function markdown({ title, parts }: Document): string {
  const body = parts.flatMap((part) => [`## ${plain(part.title)}`, ...part.blocks.flatMap(block)])
  return `${[`# ${plain(title)}`, ...body].join('\n\n')}\n`
}

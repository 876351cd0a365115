/** One file with no script, which loads nothing. */
import type { BarChart, Block, Document, Scene, Table, XyChart } from '../blocks.js'
import { PALETTE } from './chart.js'
import { STYLE } from './style.js'
import { svg } from './svg.js'

const WIDTHS = { wide: 760, narrow: 350 } as const

const escaped = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)

/** A percentage or a flag is not broken across lines. */
const element = (tag: string, text: string, attributes = ''): string => {
  const content = escaped(text)
  const kept = tag === 'title' ? content : content.replace(/\d %|--[a-z]+/g, '<span class="whole">$&</span>')
  return `<${tag}${attributes}>${kept}</${tag}>`
}

function table({ header, rows }: Table): string {
  const head = header.map((cell) => element('th', cell, ' scope="col"')).join('')
  const body = rows.map(
    ([name, ...cells]) =>
      `<tr>${element('th', name, ' scope="row"')}${cells.map((cell) => element('td', cell)).join('')}</tr>`,
  )
  return `<div class="table"><table><thead><tr>${head}</tr></thead><tbody>\n${body.join('\n')}\n</tbody></table></div>`
}

function figure(chart: XyChart | BarChart | Scene, caption: string): string {
  const drawings = Object.entries(WIDTHS).map(
    ([name, width]) => `<div class="${name}">${svg(chart, width, caption)}</div>`,
  )
  const entries = ('series' in chart ? chart.series : []).flatMap(({ name, mark, colour }) =>
    name ? [`<li><i class="${mark}" style="color:${PALETTE[colour]}"></i>${escaped(name)}</li>`] : [],
  )
  const legend = entries.length > 0 ? `<ul class="legend">${entries.join('')}</ul>` : ''
  return `<figure>${drawings.join('\n')}${legend}${element('figcaption', caption)}</figure>`
}

function block(content: Block): string {
  switch (content.kind) {
    case 'lead':
    case 'text':
    case 'note':
      return element('p', content.text, ` class="${content.kind}"`)
    case 'code':
      return element('pre', content.text)
    case 'attachment': {
      const address = `data:application/octet-stream;base64,${Buffer.from(content.text).toString('base64')}`
      return `<p class="attachment">${element('a', `Save ${content.name}`, ` download="${escaped(content.name)}" href="${address}"`)}</p>`
    }
    case 'warnings':
      return `<aside class="warnings"><strong>Keep in mind</strong><ul>${content.items.map((item) => element('li', item)).join('')}</ul></aside>`
    case 'table':
      return table(content)
    case 'chart':
      return figure(content.chart, content.caption)
  }
}

export const html = ({ title, parts }: Document): string => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${element('title', title)}
<style>${STYLE}</style>
</head>
<body>
${element('h1', title)}
${parts.map((part) => `<section>\n${[element('h2', part.title), ...part.blocks.map(block)].join('\n')}\n</section>`).join('\n')}
</body>
</html>
`

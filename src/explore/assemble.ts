/** The page as one file: its script, its worker's, its style and its model. */
import { createHash } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { IDS, type Start } from './protocol.js'
import { STYLE } from './style.js'

export interface Bundles {
  readonly page: string
  readonly worker: string
  /** The licences of the packages in both. */
  readonly notices: string
}

const RULE = `\n\n${'-'.repeat(78)}\n\n`

/** `folder` is dist/explore/. */
export async function loadBundles(folder: URL): Promise<Bundles> {
  const read = (path: string): Promise<string> => readFile(new URL(path, folder), 'utf8')
  const notices = await Promise.all(['page', 'worker'].map((part) => read(`${part}/THIRD-PARTY-NOTICES.txt`)))
  const sections = notices.flatMap((text) => text.split(RULE))
  return {
    page: await read('page/main.js'),
    worker: await read('worker/main.js'),
    notices: [...new Set(sections)]
      .join(RULE)
      .replace('The files in this folder include', 'This page includes'),
  }
}

const escaped = (text: string): string => text.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`)

/** With no `<` in it, nothing in the data can end its element. */
const data = (id: string, value: unknown): string =>
  `<script type="application/json" id="${id}">${JSON.stringify(value).replaceAll('<', '\\u003c')}</script>`

/** Only the page's own script runs, and nothing can be fetched or sent. */
const policyFor = (script: string): string =>
  [
    "default-src 'none'",
    `script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`,
    'worker-src blob:',
    "style-src 'unsafe-inline'",
    "form-action 'none'",
    "base-uri 'none'",
  ].join('; ')

export function assemble(start: Start, { page, worker, notices }: Bundles): string {
  // Minified code has these only in its texts and patterns.
  const script = page.replace(/<(?=\/script|!--)/gi, '\\x3c')
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policyFor(script)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(start.title)}</title>
<style>${STYLE}</style>
</head>
<body>
<noscript>This page computes with JavaScript. Save it, and open it in a browser.</noscript>
<div id="${IDS.root}"></div>
<details class="licences"><summary>Licences</summary><pre>${escaped(notices)}</pre></details>
${data(IDS.start, start)}
${data(IDS.worker, worker)}
<script>${script}</script>
</body>
</html>
`
}

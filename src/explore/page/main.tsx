/** The page's script. It finds the model and the worker's code in the file around it. */
import { render } from 'preact'
import { IDS, type Start } from '../protocol.js'
import { App } from './app.js'
import { Explorer } from './explorer.js'

const embedded = (id: string): unknown => JSON.parse(document.getElementById(id)?.textContent ?? '')

const script = URL.createObjectURL(new Blob([embedded(IDS.worker) as string], { type: 'text/javascript' }))
const explorer = new Explorer(embedded(IDS.start) as Start, script)

explorer.onChange = () =>
  render(<App explorer={explorer} script={script} />, document.getElementById(IDS.root) ?? document.body)
explorer.onChange()

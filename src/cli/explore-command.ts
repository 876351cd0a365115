import { parse } from 'node:path'
import type { Command } from 'commander'
import { asRisk } from '../../models/any-model.js'
import { decoded } from '../../models/codecs/combinators.js'
import { badInput, orThrow } from '../../models/failure.js'
import { fraction } from '../api/numbers.js'
import { EXAMPLE } from '../explore/example.js'
import { loadModel, sourcesOf } from '../files/load-model.js'
import { assignment, numeric, type SharedFlags, withExamples } from './flags.js'
import { changesOf } from './perform.js'

interface Flags extends Pick<SharedFlags, 'set'> {
  readonly output?: string
  readonly target?: number
  readonly title?: string
}

const titleOf = (file: string | undefined): string =>
  file === undefined ? EXAMPLE.title : file === '-' ? 'A model' : parse(file).name

async function run(file: string | undefined, { output, set, ...flags }: Flags): Promise<void> {
  const [{ assemble, loadBundles }, { checkOutput, writeAtomically }, { DEFAULT_TARGET }] = await Promise.all(
    [import('../explore/assemble.js'), import('../files/write-file.js'), import('../report/options.js')],
  )
  if (output === undefined || !/\.html?$/i.test(output))
    throw badInput('--output: expected a name that ends in .html, as in -o page.html')
  const target = decoded(fraction, flags.target ?? DEFAULT_TARGET, '--target')
  const model = orThrow(await loadModel(file ?? EXAMPLE.spec, { set: await changesOf(set) })())
  const { spec, warnings } = orThrow(asRisk('explore', model))
  await checkOutput(output, sourcesOf(model))
  const bundles = await loadBundles(new URL('../explore/', import.meta.url))
  await writeAtomically(
    output,
    assemble({ title: flags.title ?? titleOf(file), target, spec, warnings }, bundles),
  )
  console.log(`Wrote ${output}. Open it in a browser.`)
}

export function addExploreCommand(program: Command): void {
  const command = program
    .command('explore')
    .description('a page with a slider for each parameter, as one file that works offline')
    .argument('[model]', 'a JSON or YAML model file, or - for standard input (default: an example)')
    .option('-o, --output <file>', 'the .html file to write (required)')
    .option('--target <probability>', 'the probability of ruin to meet at first (default: 0.005)', numeric)
    .option('--title <text>', "(default: the model file's name)")
    .option('--set <path=value>', 'change an entry of the model; may be repeated', assignment)
  withExamples(command, ['explore -o page.html', 'explore model.yaml --target 1% -o page.html']).action(run)
}

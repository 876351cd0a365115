/** The list of what a worker does. */
import { toPromise } from '../../api/task.js'
import { report } from '../../report/report.js'
import type { Input, Output, Request, TaskName } from '../protocol.js'
import { capital, curve, elasticities, premium, ruin, solve, valueAtRisk, type Watch } from './answers.js'
import { change, modelOf, open } from './scenario.js'

const TASKS: { [K in TaskName]: (input: Input<K>, watch: Watch) => Output<K> | Promise<Output<K>> } = {
  open,
  change,
  ruin,
  valueAtRisk,
  capital,
  premium,
  elasticities,
  curve,
  solve,
  fit: async (claims) => (await import('./fit.js')).fit(claims),
  yaml: async ({ spec }) => (await import('../../files/write-model.js')).asYaml(spec),
  report: async ({ target, title, ...source }, { signal }) =>
    (await toPromise(report({ target, title, signal })(modelOf(source)))).document ?? '',
}

export const perform = async <K extends TaskName>(
  { name, input }: Request<K>,
  watch: Watch,
): Promise<Output<K>> => TASKS[name](input, watch)

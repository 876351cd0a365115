// Variance × time for every method: the seconds that one thread takes to reach a standard error of 1 %.
import { estimate, type Model, RuinwiseError, sensitivity, toPromise } from 'ruinwise'
import { METHOD_NAMES } from '../sensitivity/methods.js'
import { MODELS } from './models.js'
import { HARDWARE, markdown, time } from './timing.js'

const SOLVERS = ['exact', 'recursion']

async function solve(model: Model, method: string, order: number): Promise<number> {
  const options = { method, relError: 0.01 }
  const once = (): Promise<{ seconds: number }> =>
    order === 0
      ? toPromise(estimate(options)(model))
      : toPromise(sensitivity({ ...options, wrt: ['claimRate'], order })(model))
  await once()
  return (await once()).seconds
}

async function cell(model: Model, method: string, order: number): Promise<string> {
  try {
    if (SOLVERS.includes(method)) return (await solve(model, method, order)).toExponential(1)
    const options = order === 0 ? { method } : { method, wrt: ['claimRate'], order }
    const { secondsToOnePercent, value, standardError } = await time(model, options, 0.6)
    return standardError < 0.3 * Math.abs(value) ? secondsToOnePercent.toExponential(1) : 'too noisy'
  } catch (error) {
    if (error instanceof RuinwiseError && error.kind === 'method') return ''
    throw error
  }
}

const ONLY_DIFFERENTIATE = /rpa|rubinstein|theorem|difference/

console.log(`Seconds to a standard error of 1 %. ${HARDWARE}.`)
for (const [order, title] of ['ψ', '∂ψ/∂λ', '∂²ψ/∂λ²'].entries()) {
  const rows = [[title, ...Object.keys(MODELS)]]
  for (const method of METHOD_NAMES.filter((name) => order > 0 || !ONLY_DIFFERENTIATE.test(name))) {
    const row = [`\`${method}\``]
    for (const model of Object.values(MODELS)) row.push(await cell(model, method, order))
    if (row.slice(1).some((text) => text !== '')) rows.push(row)
  }
  console.log(`\n${markdown(rows)}`)
}

// The time that `auto` takes to the default accuracy, over that of the quickest method, through the public functions.
import * as E from 'fp-ts/lib/Either.js'
import { type Estimate, estimate, type Model, sensitivity } from 'ruinwise'
import { METHOD_NAMES } from '../sensitivity/methods.js'
import { MODELS } from './models.js'
import { HARDWARE, markdown } from './timing.js'

const REL_ERROR = 0.005
const LONGEST = 0.5
const UNBIASED = METHOD_NAMES.filter((name) => name !== 'finite-difference')

/** A run that is cut short counts with the time that it would have needed. */
async function once(model: Model, method: string, order: number): Promise<{ method: string; time: number }> {
  const options = { method, relError: REL_ERROR, maxSeconds: LONGEST, threads: 1 }
  const start = performance.now()
  const result: E.Either<unknown, Estimate> =
    order === 0
      ? await estimate(options)(model)()
      : E.map(({ derivatives }: { derivatives: readonly Estimate[] }) => derivatives[0])(
          await sensitivity({ ...options, wrt: ['claimRate'], order })(model)(),
        )
  if (E.isLeft(result)) return { method, time: Infinity }
  const { converged, value, standardError } = result.right
  const shortfall = converged ? 1 : Math.max(1, (standardError / value / REL_ERROR) ** 2)
  return { method: result.right.method, time: (performance.now() - start) * shortfall }
}

/** The least of up to nine runs, since the first are slow until they are compiled. */
async function quickest(model: Model, method: string, order: number): ReturnType<typeof once> {
  let best = await once(model, method, order)
  for (let run = 1; run < (best.time < 100 ? 9 : best.time < 1e5 ? 2 : 1); run++) {
    const next = await once(model, method, order)
    if (next.time < best.time) best = next
  }
  return best
}

const rows = [['Model', 'ψ', '∂ψ/∂λ', '∂²ψ/∂λ²']]
for (const [name, model] of Object.entries(MODELS)) {
  const row = [name]
  for (const order of [0, 1, 2]) {
    const auto = await quickest(model, 'auto', order)
    let best = auto
    for (const method of UNBIASED.filter((other) => other !== auto.method)) {
      const other = await quickest(model, method, order)
      if (other.time < best.time) best = other
    }
    const rival = best === auto ? '' : `, ${(auto.time / best.time).toFixed(1)} × \`${best.method}\``
    row.push(`\`${auto.method}\` ${Number(auto.time.toPrecision(2))} ms${rival}`)
  }
  rows.push(row)
}
console.log(`${HARDWARE}.\n\n${markdown(rows)}`)

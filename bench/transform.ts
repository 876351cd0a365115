/** The transform's time once warm, and the share of seeded models on which its bounds hold a reference. */
import { estimate, sensitivity, toPromise } from 'ruinwise'
import { halfWidth } from '../sensitivity/core/method.js'
import { HARDWARE, markdown, modelOf } from './timing.js'
import {
  againstDifferences,
  againstFiner,
  againstFormula,
  againstLattice,
  type BoundsTrial,
  missesOf,
} from './transform-trials.js'

const MODELS = Number(process.argv[2] ?? 2000)
const FINER_TERMS = 300

const burr = { law: 'burr', shape1: 0.3116, shape2: 4.588, scale: 0.915, above: 1 }
const danish = { claimRate: 197, claims: burr, premium: { loading: 0.2 }, capital: 800, horizon: 1 }
const lognormal = { law: 'lognormal', meanlog: 7, sdlog: 1.5 }
const BOOKS = {
  'Burr, 197 claims': danish,
  'The same under 200 xs 25': {
    ...danish,
    capital: 160,
    reinsurance: { retention: 25, limit: 200, loading: 0.3 },
  },
  'Lognormal, 1e6 claims': {
    ...danish,
    claimRate: 1e6,
    claims: lognormal,
    premium: { loading: 0.002 },
    capital: 2.2e7,
  },
}

/** The least time and the median, over fresh models, so that no mesh is kept from one run to the next. */
async function milliseconds(spec: object, task: typeof estimate | typeof sensitivity): Promise<string> {
  const times: number[] = []
  while (times.length < 400) {
    const start = performance.now()
    await task()(await modelOf(structuredClone(spec)))()
    times.push(performance.now() - start)
  }
  times.sort((a, b) => a - b)
  return `${times[0].toFixed(1)}, ${times[times.length / 2].toFixed(1)}`
}

const timings = [['Model, one year', 'ψ', 'ψ, ms', 'With the gradient, ms']]
for (const [name, spec] of Object.entries(BOOKS)) {
  const { value } = await toPromise(estimate()(await modelOf(spec)))
  timings.push([
    name,
    value.toPrecision(7),
    await milliseconds(spec, estimate),
    await milliseconds(spec, sensitivity),
  ])
}
console.log(`${HARDWARE}\n\n${markdown(timings)}\n`)

function tally(name: string, count: number, trialAt: (index: number) => BoundsTrial): string[] {
  const trials = Array.from({ length: count }, (_, index) => {
    const trial = trialAt(index)
    const misses = missesOf(trial)
    if (misses.some((miss) => miss > 1)) console.error(`${name}, ${index}: ${misses}`)
    const [psi] = trial.found
    return [
      misses[0] <= 1,
      misses.every((miss) => miss <= 1),
      halfWidth(psi) <= 1e-6 * psi.value,
      trial.accurate[0],
      trial.accurate.every(Boolean),
    ]
  })
  const share = (k: number): string =>
    `${((100 * trials.filter((row) => row[k]).length) / count).toFixed(2)} %`
  return [name, String(count), ...[0, 1, 2, 3, 4].map(share)]
}

if (MODELS > 0)
  console.log(
    markdown([
      ['Reference', 'Models', 'ψ holds', 'All hold', 'ψ to 1e-6', 'ψ to 0.5 %', 'All to 0.5 %'],
      tally('A finer inversion', MODELS, (index) => againstFiner('bench', index, FINER_TERMS)),
      tally('Differences of that', Math.ceil(MODELS / 10), (index) =>
        againstDifferences('bench', index, FINER_TERMS / 2),
      ),
      tally('Formulas', Math.ceil(MODELS / 5), (index) => againstFormula('bench', index)),
      tally('The lattice', Math.ceil(MODELS / 20), (index) => againstLattice('bench', index)),
    ]),
  )

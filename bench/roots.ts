// Paths that each way of finding a root needs for a given accuracy, over the least possible: the variance of ψ̂ at the root over the slope squared.
import { orThrow } from '../models/failure.js'
import { parseModel } from '../models/model.js'
import { moved } from '../models/parameters.js'
import { stream } from '../models/random/stream.js'
import { calibration } from '../optimizers/calibration.js'
import { riskProblem } from '../optimizers/problems/risk.js'
import { run } from '../sensitivity/core/estimator.js'
import { choose } from '../sensitivity/methods.js'
import { derivativeBy } from '../sensitivity/core/question.js'
import { estimateFrom, type SampleEstimate } from '../sensitivity/core/sample-estimate.js'
import { markdown } from './timing.js'

const RUNS = 400
const BUDGET = 2 ** 17
const BATCH = 512
const [ROOT, START] = [1.5, 1.8]

const model = orThrow(
  parseModel({ claimRate: 1, claims: { law: 'gamma', shape: 2, rate: 2 }, premium: ROOT, capital: 10 }),
)
const exact = orThrow(
  choose('exact', model, { derivatives: [orThrow(derivativeBy(model, 1)('premium'))], relError: 0 }),
).plan
const [target, slope] = exact.kind === 'solved' ? exact.solve().map(({ value }) => value) : []

function sample(premium: number, paths: number, seed: string): SampleEstimate {
  const { plan } = orThrow(
    choose('ladder', moved(model, 'premium', premium), { derivatives: [], relError: 1 }),
  )
  if (plan.kind === 'solved') throw new Error('the ladder simulates')
  return estimateFrom(plan.estimator, run(stream(seed), paths)(plan.estimator))
}

const signal = (premium: number, paths: number, seed: string): number =>
  sample(premium, paths, seed).values[0] / target - 1
const clamp = (premium: number): number => Math.min(3, Math.max(1.1, premium))

/** Paths × squared error at the limit. */
const limit = (sample(ROOT, 2 ** 20, 'limit').standardErrors[0] / slope) ** 2 * 2 ** 20

type Solver = (seed: string) => Promise<readonly [root: number, paths: number]>

/** Every path counts, those of the search for a start too. */
const ours: Solver = async (seed) => {
  let spent = 0
  const problem = riskProblem(moved(model, 'premium', START))
  const { value } = await calibration(
    {
      method: 'ladder',
      allows: () => true,
      relError: Math.sqrt(limit / BUDGET) / ROOT,
      seed,
      engine: {
        isStopped: () => false,
        sample: (job, paths) => {
          spent += paths
          return Promise.resolve(estimateFrom(job.estimator, run(stream(job.seed), paths)(job.estimator)))
        },
      },
    },
    { quantity: problem.quantity, variable: orThrow(problem.variable('premium')), target },
    { paths: undefined, confidence: 0.95, onIterate: () => undefined },
  )
  return [value, spent]
}

const steps = (
  count: number,
  next: (premium: number, n: number) => number,
): Promise<readonly [number, number]> =>
  Promise.resolve([
    Array.from({ length: count }).reduce<number>((premium, _, n) => clamp(next(premium, n + 1)), START),
    BUDGET,
  ])

/** `gain` is a multiple of the best one, which is one over the true slope. */
const textbook =
  (gain: number): Solver =>
  (seed) =>
    steps(
      BUDGET / BATCH,
      (premium, n) => premium - (((gain / n) * target) / slope) * signal(premium, BATCH, `${seed}/${n}`),
    )

/** On the squared log ratio, with Spall's exponents, common random numbers, and the best first gain. */
const spsa: Solver = (seed) =>
  steps(BUDGET / BATCH / 2, (premium, n) => {
    const step = 0.02 / n ** 0.101
    const loss = (at: number): number => Math.log1p(signal(at, BATCH, `${seed}/${n}`)) ** 2
    return (
      premium -
      ((target / slope) ** 2 / (2 * n ** 0.602)) *
        ((loss(premium + step) - loss(premium - step)) / (2 * step))
    )
  })

const bisection: Solver = (seed) => {
  const halvings = 16
  let [low, high] = [1.1, 3]
  for (let k = 0; k < halvings; k++) {
    if (signal((low + high) / 2, BUDGET / halvings, `${seed}/${k}`) > 0) low = (low + high) / 2
    else high = (low + high) / 2
  }
  return Promise.resolve([(low + high) / 2, BUDGET])
}

const SOLVERS: Readonly<Record<string, Solver>> = {
  '`robbins-monro`': ours,
  'a/n gains, a = 1/slope': textbook(1),
  'a/n gains, a three times too large': textbook(3),
  'a/n gains, a three times too small': textbook(1 / 3),
  SPSA: spsa,
  Bisection: bisection,
}

const rows = [['Method', 'Paths over the limit']]
for (const [name, solve] of Object.entries(SOLVERS)) {
  const runs = solve === ours ? RUNS : RUNS / 10
  let [squares, paths] = [0, 0]
  for (let i = 0; i < runs; i++) {
    const [root, spent] = await solve(`run ${i}`)
    ;[squares, paths] = [squares + (root - ROOT) ** 2 / runs, paths + spent / runs]
  }
  const ratio = (squares * paths) / limit
  rows.push([
    name,
    `${Number(ratio.toPrecision(3))} ± ${Number((ratio * Math.sqrt(2 / runs)).toPrecision(1))}`,
  ])
}
console.log(markdown(rows))

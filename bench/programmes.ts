// The design of a programme: the time that four terms of a large book take, and small problems against a search over a grid.
// An argument, `large` or `grids`, runs that part alone.
import {
  type Estimate,
  estimate,
  loadModel,
  type Model,
  optimize,
  type OptimizeOptions,
  toPromise,
  withParameter,
} from 'ruinwise'
import { orThrow } from '../models/failure.js'
import { HARDWARE, markdown, modelOf } from './timing.js'

const RUN = { threads: 1, seed: 'programmes' }
const [BAR_SECONDS, GRID_PATHS, CHECK_PATHS] = [30, 2 ** 15, 2 ** 19]
/** The grid may beat the optimum by this many standard errors. */
const SURE = 3

const figure = (value: number): string => String(Number(value.toPrecision(4)))
const listed = (values: readonly number[]): string => values.map((value) => figure(value)).join(', ')

async function large(threads: number): Promise<void> {
  const model = await toPromise(loadModel('examples/programme.yaml'))
  const vary = {
    'reinsurance.layers.0.retention': [3e5, 2e6],
    'reinsurance.layers.0.aggregateDeductible': [1e4, 4e6],
    'reinsurance.layers.1.retention': [2.2e6, 8e6],
    'reinsurance.layers.1.limit': [5e6, 1e8],
  } as const
  const best = await toPromise(optimize({ threads, vary, maximize: 'profit', target: 0.005 })(model))
  const { seconds, trace, paths, solution, objective, achieved, converged } = best
  const verdict = !converged ? 'not converged' : seconds < BAR_SECONDS ? 'within the bar' : 'over the bar'
  console.log(
    markdown([
      ['Threads', 'Terms', 'Profit', 'ψ', 'Points', 'Paths', 'Time'],
      [
        String(threads),
        listed(Object.values(solution)),
        ...[objective, achieved].map(
          ({ value, standardError }) => `${figure(value)} ± ${standardError.toPrecision(2)}`,
        ),
        String(trace.length),
        String(paths),
        `${seconds.toFixed(1)} s, ${verdict}`,
      ],
    ]),
  )
}

interface Trial {
  readonly name: string
  readonly reinsurance: object
  readonly capital: number
  /** The least of this, or the most profit at which ψ is at most `target`. */
  readonly of?: 'var' | 'ruin'
  readonly target?: number
  readonly vary: OptimizeOptions['vary']
}

const BOOK = {
  claimRate: 12,
  claims: { law: 'lognormal', mean: 1, cv: 2 },
  premium: { loading: 0.5 },
  horizon: 1,
}

const TRIALS: readonly Trial[] = [
  {
    name: 'Most profit at ψ ≤ 0.01: retention and limit',
    reinsurance: { retention: 4, limit: 25, reinstatements: [1], loading: 0.6 },
    capital: 14,
    target: 0.01,
    vary: { 'reinsurance.retention': [2, 12], 'reinsurance.limit': [20, 320] },
  },
  {
    name: 'Least ψ: the boundary of two layers',
    reinsurance: {
      layers: [
        { retention: 2, limit: 4, aggregateLimit: 10, loading: 0.1 },
        { retention: 6, limit: 40, reinstatements: [0], loading: 2 },
      ],
    },
    capital: 10,
    of: 'ruin',
    vary: { 'reinsurance.layers.1.retention': [2.5, 40] },
  },
  {
    name: 'Least capital: retention',
    reinsurance: { retention: 4, limit: 60, aggregateDeductible: 1, reinstatements: [1], loading: 1.5 },
    capital: 10,
    of: 'var',
    vary: { 'reinsurance.retention': [0.5, 15] },
  },
  {
    name: 'Least ψ: the retention of a stop-loss',
    reinsurance: { stopLoss: { retention: 20, limit: 15, loading: 1 } },
    capital: 10,
    of: 'ruin',
    vary: { 'reinsurance.stopLoss.retention': [5, 24] },
  },
]

const POINTS = 17
const spaced = ([low, high]: readonly number[]): number[] =>
  Array.from({ length: POINTS }, (_, k) => low * (high / low) ** (k / (POINTS - 1)))

async function compared({ name, reinsurance, capital, of, target, vary }: Trial): Promise<string[]> {
  const model = await modelOf({ ...BOOK, capital, reinsurance })
  const [paths, ranges] = [Object.keys(vary), Object.values(vary)]
  const modelAt = (terms: readonly number[]): Model =>
    terms.reduce((so, value, i) => orThrow(withParameter(paths[i], value)(so)), model)
  const measure = (
    terms: readonly number[],
    quantity: string,
    count?: number,
    seed = RUN.seed,
  ): Promise<Estimate> => toPromise(estimate({ ...RUN, seed, of: quantity, paths: count })(modelAt(terms)))

  /** A grid would seldom land on the target, so the first term is bisected to it. ψ rises with that term there. */
  const onTarget = async (rest: readonly number[], most: number): Promise<number[][]> => {
    const meets = async (first: number): Promise<boolean> =>
      (await measure([first, ...rest], 'ruin', GRID_PATHS)).value <= most
    let [low, high] = ranges[0]
    if (!(await meets(low))) return []
    for (let k = 0; k < 7; k++) {
      const middle = Math.sqrt(low * high)
      if (await meets(middle)) low = middle
      else high = middle
    }
    return [[low, ...rest]]
  }
  const grid: number[][] = []
  if (target === undefined) grid.push(...spaced(ranges[0]).map((value) => [value]))
  else
    for (const value of spaced(ranges[1]).filter((_, k) => k % 2 === 0))
      grid.push(...(await onTarget([value], target)))
  const losses: number[] = []
  for (const terms of grid)
    losses.push(of ? (await measure(terms, of, GRID_PATHS)).value : -(await measure(terms, 'profit')).value)
  const onGrid = grid[losses.indexOf(Math.min(...losses))]

  const goal = of ? { of } : { maximize: 'profit', target }
  const best = await toPromise(optimize({ ...RUN, vary, ...goal })(model))
  const found = Object.values(best.solution)

  /** On fresh paths. A miss of the target counts at the target's price. */
  const merit = async (terms: readonly number[]): Promise<readonly [value: number, error: number]> => {
    const { value, standardError } = await measure(terms, of ?? 'ruin', CHECK_PATHS, 'fresh')
    if (target === undefined) return [value, standardError]
    const price = best.multiplier?.value ?? NaN
    return [(await measure(terms, 'profit')).value - price * (value - target), price * standardError]
  }
  const [ours, theirs] = [await merit(found), await merit(onGrid)]
  const shortfall = (of ? 1 : -1) * (ours[0] - theirs[0])
  const isInterior = best.parameters.every(({ bound }) => !bound)
  const agrees = best.converged && shortfall <= SURE * Math.hypot(ours[1], theirs[1])
  if (!agrees) process.exitCode = 1
  return [
    name,
    listed(found) + (isInterior ? '' : ' (at a bound)'),
    listed(onGrid),
    ...[ours, theirs].map(([value, error]) => `${figure(value)} ± ${error.toPrecision(1)}`),
    agrees ? 'yes' : 'no',
  ]
}

const part = process.argv.at(2)
console.log(`${HARDWARE}\n`)
if (part !== 'large') {
  const rows = [
    [
      'Problem',
      'Optimum',
      'Best of the grid',
      'Objective at the optimum',
      'At the best of the grid',
      'Agree',
    ],
  ]
  for (const trial of TRIALS) rows.push(await compared(trial))
  console.log(`${markdown(rows)}\n`)
}
if (part !== 'grids') for (const threads of [2, 1]) await large(threads)

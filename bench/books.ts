// The cost of books: a far quantile beside a plain FFT and Panjer's recursion, fifty lines beside one, and a guided path by the book's size.
import { spawnSync } from 'node:child_process'
import FFT from 'fft.js'
import { orThrow } from '../models/failure.js'
import { lognormal } from '../models/laws/lognormal.js'
import { type Model, parseModel } from '../models/model.js'
import { parameters } from '../models/parameters.js'
import { stream } from '../models/random/stream.js'
import { derivativeBy } from '../sensitivity/core/question.js'
import { choose, simulatorOf } from '../sensitivity/methods.js'
import { valueAtRisk } from '../sensitivity/quantities/value-at-risk.js'
import { HARDWARE } from './timing.js'

const print = (...cells: readonly (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`)

/** The result, and the least of some timings, in milliseconds. */
function timed<A>(runs: number, work: () => A): readonly [A, string] {
  const times = Array.from({ length: runs }, () => {
    const start = performance.now()
    work()
    return performance.now() - start
  })
  return [work(), Math.min(...times).toPrecision(2)]
}

function solved(spec: object, level: number): number {
  const model = orThrow(parseModel(structuredClone(spec)))
  const { plan } = orThrow(
    choose('transform', model, { derivatives: [], relError: 1e-4, quantity: valueAtRisk(level) }),
  )
  return plan.kind === 'solved' ? plan.solve()[0].value + model.premium : NaN
}

const [RATE, LEVEL, POINTS, DAMPING] = [100, 0.999, 2 ** 13, 20]

/** Lognormal(0, 2) on the whole numbers, with its mean kept in each cell. That step gives four digits. */
function masses(): number[] {
  const law = lognormal(0, 2)
  const excess = Array.from({ length: POINTS + 1 }, (_, k) => law.stopLoss(k))
  return Array.from(
    { length: POINTS },
    (_, k) => (k === 0 ? 1 : excess[k - 1] - excess[k]) - (excess[k] - excess[k + 1]),
  )
}

function quantileOf(massAt: (k: number) => number): number {
  for (let [k, below] = [0, 0]; ; k++) if ((below += massAt(k)) >= LEVEL) return k
}

function byFft(): number {
  const fft = new FFT(POINTS)
  const [spectrum, total] = [fft.createComplexArray() as number[], fft.createComplexArray() as number[]]
  fft.realTransform(
    spectrum,
    masses().map((mass, k) => mass * Math.exp((-DAMPING * k) / POINTS)),
  )
  fft.completeSpectrum(spectrum)
  for (let j = 0; j < 2 * POINTS; j += 2) {
    const size = Math.exp(RATE * (spectrum[j] - 1))
    spectrum[j] = size * Math.cos(RATE * spectrum[j + 1])
    spectrum[j + 1] = size * Math.sin(RATE * spectrum[j + 1])
  }
  fft.inverseTransform(total, spectrum)
  return quantileOf((k) => total[2 * k] * Math.exp((DAMPING * k) / POINTS))
}

function byPanjer(): number {
  const [sizes, total] = [masses(), new Float64Array(POINTS)]
  return quantileOf((n) => {
    let sum = 0
    for (let k = 1; k <= n; k++) sum += k * sizes[k] * total[n - k]
    return (total[n] = n === 0 ? Math.exp(RATE * (sizes[0] - 1)) : (RATE * sum) / n)
  })
}

/** The same lattice and recursion in R. It stops just beyond the level, and prints the quantile and the least time. */
const IN_R = `
  suppressMessages(library(actuar))
  run <- function() {
    sizes <- discretize(plnorm(x, 0, 2), from = 0, to = ${POINTS}, step = 1, method = "unbiased", lev = levlnorm(x, 0, 2))
    total <- aggregateDist("recursive", model.freq = "poisson", model.sev = sizes, lambda = ${RATE}, tol = ${0.99 * (1 - LEVEL)}, maxit = ${POINTS})
    quantile(total, ${LEVEL})
  }
  cat(run(), signif(1000 * min(replicate(10, system.time(run())[["elapsed"]])), 2))`

/** Undefined where Rscript or actuar is not installed. */
function byActuar(): string[] | undefined {
  const { status, stdout } = spawnSync('Rscript', ['-'], { input: IN_R, encoding: 'utf8' })
  return status === 0 ? stdout.trim().split(' ') : undefined
}

const line = { claimRate: RATE, claims: { law: 'lognormal', meanlog: 0, sdlog: 2 }, premium: 1000 }
const year = { capital: 0, horizon: 1 }

console.log(`${HARDWARE}\n`)
print('Method', 'Quantile', 'ms')
print('`transform`', ...timed(200, () => solved({ ...line, ...year }, LEVEL).toFixed(1)))
print('Tilted FFT', ...timed(100, byFft))
print("Panjer's recursion", ...timed(5, byPanjer))
print("Panjer's recursion in actuar", ...(byActuar() ?? ['needs Rscript with actuar']))

print('Lines', 'Value at risk, ms')
for (const count of [1, 50]) {
  const own = (k: number): object => ({
    ...line,
    claims: { ...line.claims, meanlog: k / 50 },
    mixing: { cv: 0.1 },
  })
  const lines = Object.fromEntries(Array.from({ length: count }, (_, k) => [`line ${k}`, own(k)]))
  print(count, timed(10, () => solved({ ...year, mixing: { cv: 0.03 }, lines }, 0.995))[1])
}

const PATHS = 1000

function pathCost(model: Model, paths: readonly string[]): string {
  const derivatives = paths.map((path) => orThrow(derivativeBy(model, 1)(path)))
  const estimator = orThrow(simulatorOf('guided', model, { derivatives, relError: 0.005 }))
  return timed(3, () => estimator.sample(stream('bench'), PATHS))[1]
}

print('Claims', 'ψ, µs a path', 'With the gradient')
for (const [claimRate, capital] of [
  [200, 6e5],
  [2e4, 3.5e6],
  [1e6, 2.2e7],
]) {
  const claims = { law: 'lognormal', meanlog: 7, sdlog: 1.5 }
  const model = orThrow(parseModel({ claimRate, claims, premium: { loading: 0.002 }, capital, horizon: 1 }))
  print(
    claimRate,
    pathCost(model, []),
    pathCost(
      model,
      parameters(model).map(({ path }) => path),
    ),
  )
}

// Counts how often a case's intervals hold the truth, through the public functions and their own stopping rule.
import * as E from 'fp-ts/lib/Either.js'
import { isSpatial } from '../models/any-model.js'
import { hasHorizon, type Model } from '../models/model.js'
import { moved } from '../models/parameters.js'
import { spatialFormula } from '../sensitivity/identities/spatial-checks.js'
import { bounds } from '../sensitivity/methods/recursion.js'
import * as R from '../src/index.js'
import type { Case } from './coverage-cases.js'

export interface Tally {
  readonly quantity: string
  /** Shares of the runs. */
  readonly covered: number
  readonly warned: number
}

interface Run {
  readonly estimates: readonly R.Estimate[]
  readonly warnings: readonly string[]
}

const GRID = 2 ** 18
/** A simulated truth has this share of the error of one run, which costs 0.1 % of coverage on average. */
const SHARPER = 0.1

async function ask(model: R.Model, order: number | undefined, options: R.QuantityOptions): Promise<Run> {
  if (order === undefined) {
    const result = await R.toPromise(R.estimate({ ...options, threads: 1 })(model))
    return { estimates: [result], warnings: result.warnings }
  }
  const wrt = [isSpatial(model) ? 'intensity' : 'claimRate']
  const result = await R.toPromise(R.sensitivity({ ...options, threads: 1, wrt, order })(model))
  return { estimates: [result.estimate, ...result.derivatives], warnings: result.warnings }
}

/** ψ and its derivative by the claim rate, from differences of a deterministic ψ. */
async function byDifferences(
  model: Model,
  order: number | undefined,
  psiOf: (near: Model) => Promise<number> | number,
): Promise<number[]> {
  const step = 0.002 * model.claimRate
  const at = async (k: number): Promise<number> =>
    psiOf(moved(model, 'claimRate', model.claimRate + k * step))
  if (order === undefined) return [await psiOf(model)]
  const [below, psi, above] = await Promise.all([-1, 0, 1].map(at))
  return [psi, order === 1 ? (above - below) / (2 * step) : (above - 2 * psi + below) / step ** 2]
}

async function truthOf(model: R.Model, { of, order, against, method, relError }: Case): Promise<number[]> {
  if (isSpatial(model)) return [0, order ?? 0].map((n) => spatialFormula(model)?.(n) ?? NaN)
  const valuesOf = ({ estimates }: Run): number[] => estimates.map(({ value }) => value)
  if (against === undefined) {
    const exact = async (near: Model, n?: number): Promise<number[]> =>
      valuesOf(await ask(near, n, { method: 'exact' }))
    if (E.isLeft(await R.estimate({ method: 'exact' })(model)()))
      return byDifferences(model, order, (near) => bounds(near, GRID).value)
    return hasHorizon(model) && order === 2
      ? byDifferences(model, order, async (near) => (await exact(near))[0])
      : exact(model, order)
  }
  const { estimates } = await ask(model, order, { of, method, relError })
  const reached = Math.min(...estimates.map(({ value, standardError }) => standardError / Math.abs(value)))
  return valuesOf(
    await ask(model, order, {
      of,
      method: against,
      relError: SHARPER * reached,
      seed: 'truth',
      maxSeconds: Infinity,
    }),
  )
}

export async function coverage(study: Case, seeds: number): Promise<Tally[]> {
  const { spec, of, method, relError, order, root } = study
  const model = await R.toPromise(R.parseModel(spec))
  const known = await truthOf(model, study)
  const truths = root && !isSpatial(model) ? [model[root]] : known
  const start = root ? await R.toPromise(R.withParameter(root, 1.3 * truths[0])(model)) : model
  const run = async (seed: string): Promise<Run> => {
    if (!root) return ask(model, order, { of, method, relError, seed })
    const options = { for: root, target: known[0], method, relError, seed, threads: 1 }
    const result = await R.toPromise(R.calibrate(options)(start))
    return { estimates: [result], warnings: result.warnings }
  }
  const runs: Run[] = []
  for (let i = 0; i < seeds; i++) runs.push(await run(`${study.name}, ${method}, ${root ?? order}, ${i}`))
  const share = (holds: (run: Run) => boolean): number => runs.filter(holds).length / seeds
  return truths.map((truth, i) => ({
    quantity: root ? `root: ${root}` : i === 0 ? 'value' : `derivative ${order}`,
    covered: share(({ estimates }) => estimates[i].interval[0] <= truth && truth <= estimates[i].interval[1]),
    warned: share(({ warnings }) => warnings.length > 0),
  }))
}

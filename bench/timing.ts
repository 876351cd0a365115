import { cpus } from 'node:os'
import {
  type Estimator,
  type Model,
  parseModel,
  ruinEstimator,
  simulate,
  type EstimatorOptions,
  toPromise,
} from 'ruinwise'

export const HARDWARE = `${cpus()[0].model.trim()}, Node ${process.version}, one thread`

export interface Timing {
  readonly value: number
  readonly standardError: number
  /** Of one path. */
  readonly variance: number
  readonly secondsPerPath: number
  /** Variance × time, scaled to the seconds that a standard error of 1 % takes. */
  readonly secondsToOnePercent: number
}

export const modelOf = (spec: object): Promise<Model> => toPromise(parseModel(spec))

async function runFor(estimator: Estimator, maxSeconds: number): Promise<Timing> {
  const start = performance.now()
  const { values, standardErrors, paths } = await toPromise(
    simulate({ paths: 1e15, maxSeconds, threads: 1 })(estimator),
  )
  const seconds = (performance.now() - start) / 1000
  const [value, standardError] = [values[values.length - 1], standardErrors[values.length - 1]]
  return {
    value,
    standardError,
    variance: standardError ** 2 * paths,
    secondsPerPath: seconds / paths,
    secondsToOnePercent: (standardError / value) ** 2 * 1e4 * seconds,
  }
}

/** Times the estimator's last output, after a warm-up. */
export async function time(model: Model, options: EstimatorOptions, seconds = 1): Promise<Timing> {
  const estimator = await toPromise(ruinEstimator(options)(model))
  await runFor(estimator, seconds / 4)
  return runFor(estimator, seconds)
}

export const markdown = (rows: readonly (readonly string[])[]): string =>
  [rows[0], rows[0].map(() => '---'), ...rows.slice(1)].map((row) => `| ${row.join(' | ')} |`).join('\n')

/** Estimates that are functions of other estimates. */
import type { SampleEstimate } from './sample-estimate.js'

/** Some of the outputs, in this order. */
export const selected = (all: SampleEstimate, outputs: readonly number[]): SampleEstimate => ({
  ...all,
  values: outputs.map((i) => all.values[i]),
  standardErrors: outputs.map((i) => all.standardErrors[i]),
  correlation: outputs.map((i) => outputs.map((j) => all.correlation[i][j])),
  dominance: outputs.map((i) => all.dominance[i]),
})

/** Smooth functions of the means, and their standard errors by the delta method. Each mean is moved by its own error. */
export function propagated(
  { values: means, standardErrors, correlation }: SampleEstimate,
  functions: (means: readonly number[]) => number[],
): Pick<SampleEstimate, 'values' | 'standardErrors'> {
  const values = functions(means)
  const changes = means.map((mean, i) =>
    functions(means.with(i, mean + standardErrors[i])).map((moved, k) => moved - values[k] || 0),
  )
  const variance = (k: number): number => {
    const moving = [...changes.keys()].filter((i) => changes[i][k] !== 0)
    return moving.reduce(
      (sum, i) => moving.reduce((own, j) => own + changes[i][k] * changes[j][k] * correlation[i][j], sum),
      0,
    )
  }
  return { values, standardErrors: values.map((_, k) => Math.sqrt(Math.max(0, variance(k)))) }
}

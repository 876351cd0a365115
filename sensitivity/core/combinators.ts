/** Estimators made of others. Each keeps what its parts know about outcomes that a sample may not show. */
import { columns, type Estimator } from './estimator.js'

/** The part and the place of each of the parts' outputs, side by side. */
const outputsOf = (parts: readonly Estimator[]): { part: Estimator; own: number; first: number }[] =>
  parts.flatMap((part, k) => {
    const first = parts.slice(0, k).reduce((sum, { outputs }) => sum + outputs, 0)
    return Array.from({ length: part.outputs }, (_, own) => ({ part, own, first }))
  })

export const ceilingOf = ({ ceiling, ceilings }: Estimator, output: number): number | undefined =>
  ceilings ? ceilings[output] : output === 0 ? ceiling : undefined

/** All but `controls` and `sample`, where new output k moves with the parts' output i by `slopes[k][i]`. */
function inherited(
  parts: readonly Estimator[],
  slopes: readonly (readonly number[])[],
): Omit<Estimator, 'controls' | 'sample'> {
  const sources = outputsOf(parts)
  /** For each new output, the sources that it moves with. */
  const moving = slopes.map((row) =>
    sources
      .map((source, i) => ({ ...source, i, slope: Math.abs(row[i]) }))
      .filter(({ slope }) => slope !== 0),
  )
  const ceilings = moving.map((row) =>
    row.reduce((sum, { part, own, slope }) => sum + slope * (ceilingOf(part, own) ?? 0), 0),
  )
  // A surprise is in units of a mean, for which the first new output that moves with that mean must stand.
  const referents = moving.map((row) => {
    const referent = row.length > 0 ? row[0].first + (row[0].part.references?.[row[0].own] ?? 0) : -1
    const output = moving.findIndex((other) => other.some(({ i }) => i === referent))
    return { output, unit: output < 0 ? Infinity : Math.abs(slopes[output][referent]) }
  })
  const averages = Math.min(...parts.map((part) => part.averages ?? 1))
  return {
    outputs: slopes.length,
    work: parts.reduce((sum, { work }) => sum + work, 0),
    ceiling: ceilings[0] || undefined,
    ceilings: ceilings.map((ceiling) => ceiling || 0),
    references: referents.map(({ output }) => Math.max(0, output)),
    surprises: moving.map(
      (row, k) =>
        row.reduce((sum, { part, own, slope }) => sum + slope * (part.surprises?.[own] ?? 0), 0) /
          referents[k].unit || 0,
    ),
    sizes: moving.map((row) =>
      row.reduce((sum, { part, own, slope }) => sum + slope * (part.sizes?.[own] ?? 0), 0),
    ),
    allowances: moving.map((row) => Math.max(0, ...row.map(({ part, own }) => part.allowances?.[own] ?? 0))),
    reach: (paths) => {
      const reaches = new Map(parts.map((part) => [part, part.reach?.(paths)]))
      return moving.map((row) => Math.max(0, ...row.map(({ part, own }) => reaches.get(part)?.[own] ?? 1)))
    },
    averages: averages > 1 ? averages : undefined,
    fewestPaths: Math.max(...parts.map((part) => part.fewestPaths ?? 0)),
  }
}

/** Rows of the identity matrix of this size. */
const unitRows = (size: number): number[][] =>
  Array.from({ length: size }, (_, k) => Array.from({ length: size }, (_, i) => Number(i === k)))

/** How `f` moves as each output goes from 0 to its ceiling, or to 1. Where it has no value there, it is taken to move alike. */
function slopesOf(
  f: (values: readonly number[]) => readonly number[],
  estimator: Estimator,
  outputs: number,
): number[][] {
  const at = (values: readonly number[]): readonly number[] => {
    try {
      return f(values)
    } catch {
      return []
    }
  }
  const origin = at(Array<number>(estimator.outputs).fill(0))
  const moves = unitRows(estimator.outputs).map((row, i) => {
    const step = ceilingOf(estimator, i) || 1
    return at(row.map((unit) => unit * step)).map((value, k) => (value - origin[k]) / step)
  })
  return Array.from({ length: outputs }, (_, k) =>
    moves.map((move) => (Number.isFinite(move[k]) ? move[k] : 1)),
  )
}

/** Transforms each path's outputs into `outputs` new ones. The controls stay. */
export const map =
  (outputs: number, f: (values: readonly number[]) => readonly number[]) =>
  (estimator: Estimator): Estimator => ({
    ...inherited([estimator], slopesOf(f, estimator, outputs)),
    controls: estimator.controls,
    sample: (random, paths) => {
      const sampled = estimator.sample(random, paths)
      const before = sampled.slice(0, estimator.outputs)
      const after = columns(outputs, paths)
      for (let i = 0; i < paths; i++)
        f(before.map((column) => column[i])).forEach((value, k) => (after[k][i] = value))
      return [...after, ...sampled.slice(estimator.outputs)]
    },
  })

/** The outputs of several estimators side by side, from independent paths. */
export const combine = (...parts: readonly Estimator[]): Estimator => ({
  ...inherited(parts, unitRows(outputsOf(parts).length)),
  controls: parts.reduce((sum, part) => sum + part.controls, 0),
  sample: (random, paths) => {
    const sampled = parts.map((part) => part.sample(random.fork(), paths))
    return [
      ...sampled.flatMap((all, i) => all.slice(0, parts[i].outputs)),
      ...sampled.flatMap((all, i) => all.slice(parts[i].outputs)),
    ]
  },
})

/** Makes a control variate of the output at `index`, whose true mean is known. */
export const withControl =
  (index: number, mean: number) =>
  (estimator: Estimator): Estimator => ({
    ...inherited([estimator], unitRows(estimator.outputs).toSpliced(index, 1)),
    controls: estimator.controls + 1,
    sample: (random, paths) => {
      const sampled = estimator.sample(random, paths)
      return [...sampled.toSpliced(index, 1), sampled[index].map((value) => value - mean)]
    },
  })

/** A part is run on at least this share of the paths. */
const SELDOM = 1 / 16

/**
 * The sum of estimators that have the same outputs. Each holds about its share of the sum, and so is run on a random
 * share of the paths, in proportion to that over the root of its work.
 */
export function sumOf(parts: readonly Estimator[], shares: readonly number[]): Estimator {
  const efforts = parts.map(({ work }, k) => shares[k] / Math.sqrt(work))
  const chances = efforts.map((effort) => Math.max(SELDOM, effort / Math.max(...efforts)))
  const [{ outputs }] = parts
  const slopes = unitRows(outputs).map((row) => parts.flatMap(() => row))
  return {
    ...inherited(parts, slopes),
    controls: parts.reduce((sum, { controls }) => sum + controls, 0),
    work: parts.reduce((sum, { work }, k) => sum + chances[k] * work, 0),
    surprises: [
      parts.reduce((sum, { surprises }, k) => sum + (shares[k] * (surprises?.[0] || 1)) / chances[k], 0),
    ],
    sample: (random, paths) => {
      const out = columns(outputs, paths)
      parts.forEach((part, k) => {
        const chosen = Array.from({ length: paths }, (_, i) => i).filter(() => random.uniform() < chances[k])
        const own = [...out.slice(0, outputs), ...columns(part.controls, paths)]
        part
          .sample(random.fork(), chosen.length)
          .forEach((column, c) => chosen.forEach((i, n) => (own[c][i] += column[n] / chances[k])))
        out.push(...own.slice(outputs))
      })
      return out
    },
  }
}

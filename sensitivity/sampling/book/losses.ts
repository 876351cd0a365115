/** The figures of a book's total claims and each line's share of the tail, where the transform cannot give them. */
import { lazy } from '../../../models/lazy.js'
import type { Model } from '../../../models/model.js'
import { columns, type Estimator } from '../../core/estimator.js'
import { propagated, selected } from '../../core/delta-method.js'
import type { SampleEstimate } from '../../core/sample-estimate.js'
import { tailValueAtRisk, valueAtRisk } from '../../quantities/value-at-risk.js'
import { farClaims } from './far-claims.js'
import { Kept } from './kept.js'
import { COST, eventsOf, type Layout, layoutOf } from './layout.js'
import { type BookPath, BookSampler, PLAIN } from './paths.js'
import { payoffOf, tailReadout } from './payoffs.js'
import { pilotFor } from './pilot.js'
import { aggregationFor } from './threshold.js'

/** The columns of a path. Each line then has two: its claims where the total is beyond the threshold, and where it is near. */
const [EXCEEDS, EXCESS, DENSITY, ATOM, NEAR, FIRST, SECOND, BY_LINE] = [0, 1, 2, 3, 4, 5, 6, 7]

/** Fills in each line's claims and returns their total. A line takes the shared noise in proportion to its variance, which is its mean given the whole. */
export function totalsOn(
  layout: Layout,
  totals: Float64Array,
  kept = new Kept(layout),
): (path: BookPath) => number {
  const { lines, cuts, isNoisy, apart } = layout
  const [pooled, noises] = [
    [...lines.keys()].filter((i) => !apart.includes(i)),
    new Float64Array(1 + apart.length),
  ]
  /** Adds a cell's small claims. */
  const addSmall = (path: BookPath, cell: number): void => {
    const of = (i: number, moment: 'mean' | 'variance'): number =>
      path.factorOf(i, cuts[cell]) * lines[i].small[cell][moment]
    const length = cuts[cell + 1] - cuts[cell]
    const variance = pooled.reduce((sum, i) => sum + of(i, 'variance'), 0)
    for (const i of pooled)
      totals[i] +=
        of(i, 'mean') + (variance && (noises[0] * of(i, 'variance')) / Math.sqrt(variance * length))
    apart.forEach((i, c) => {
      totals[i] +=
        kept.accounts[i]?.smallClaims(
          of(i, 'mean') + noises[c + 1] * Math.sqrt(of(i, 'variance') / length),
        ) ?? 0
    })
    noises.fill(0)
  }
  return (path) => {
    totals.fill(0)
    for (let k = 0, cell = -1; k < path.count; k++) {
      if (k === 0 || path.lines[k - 1] < 0) kept.enter(++cell)
      for (let c = 0; isNoisy && c < noises.length; c++)
        noises[c] +=
          path.normals[k * noises.length + c] * Math.sqrt(path.times[k] - (k > 0 ? path.times[k - 1] : 0))
      if (path.lines[k] >= 0) totals[path.lines[k]] += kept.of(path, k, cell)
      else if (isNoisy) addSmall(path, cell)
    }
    return totals.reduce((a, b) => a + b)
  }
}

export interface Known {
  /** The mean, where it is solved. It may be infinite. */
  readonly mean: number | undefined
  readonly hasVariance: boolean
}

/** Its outputs are `tvar`, `var`, the mean, the standard deviation, and each line's Euler share. One that is infinite comes as 0. */
export function lossesEstimator(model: Model, level: number, relError: number, known: Known): Estimator {
  const [quantile, tailMean, wanted] = [valueAtRisk(level), tailValueAtRisk(level), 1 - level]
  const { aggregates, bias } = aggregationFor(model, { quantity: quantile, derivatives: [], relError })
  const layout = layoutOf(model, aggregates)
  const [count, isFinite] = [layout.lines.length, known.mean !== Infinity]
  const [totals, corrections] = [new Float64Array(count), new Float64Array(count)]
  const totalOf = totalsOn(layout, totals)
  const pilot = lazy(() => pilotFor(layout, totalOf, wanted))
  const far = lazy(() => farClaims(layout, wanted))
  const centre = lazy(() => known.mean ?? pilotFor(layout, totalOf, 0.5).threshold)

  const readout = (raw: SampleEstimate): SampleEstimate => {
    const read = (figure: 'quantile' | 'tailMean', column: number): SampleEstimate =>
      tailReadout({ level, figure }, pilot(), selected(raw, [column, EXCEEDS, DENSITY, ATOM]))
    const [ofQuantile, ofMean] = [read('quantile', EXCEEDS), read('tailMean', EXCESS)]
    const others = propagated(raw, (means) => {
      // The tail beyond the threshold is made up to the one in question by the paths near it.
      const near = Array.from(totals, (_, i) => means[BY_LINE + 2 * i + 1] / means[NEAR] || 1 / count)
      const shares = near.map(
        (own, i) => (means[BY_LINE + 2 * i] + (wanted - means[EXCEEDS]) * pilot().threshold * own) / wanted,
      )
      const whole = shares.reduce((a, b) => a + b)
      const shift = known.mean === undefined ? means[FIRST] : 0
      return [
        centre() + shift,
        Math.sqrt(Math.max(0, means[SECOND] - shift ** 2)),
        ...shares.map((share) => share && share / whole),
      ]
    })
    const [[tvar], [ofTvar]] = [ofMean.values, ofMean.standardErrors]
    const values = [
      tvar,
      ofQuantile.values[0],
      ...others.values.map((value, i) => (i < 2 ? value : value * tvar)),
    ]
    const errors = [
      ofTvar,
      ofQuantile.standardErrors[0],
      ...others.standardErrors.map((error, i) =>
        i < 2 ? error : Math.hypot(error * tvar, others.values[i] * ofTvar),
      ),
    ]
    const isGiven = (i: number): boolean => i === 1 || (isFinite && (i !== 3 || known.hasVariance))
    return {
      paths: raw.paths,
      values: values.map((value, i) => (isGiven(i) ? value : 0)),
      standardErrors: errors.map((error, i) => (isGiven(i) ? error : 0)),
      correlation: [],
      // One path may be all of an error that is far below the one asked for, as on an atom.
      dominance: values.map(
        (value, i) =>
          raw.dominance[[EXCESS, EXCEEDS, FIRST, SECOND][i] ?? EXCESS] *
          Math.min(1, errors[i] / Math.abs(relError * value) || 0),
      ),
    }
  }

  const outputs = BY_LINE + 2 * count
  return {
    outputs,
    controls: 0,
    work: COST * eventsOf(layout),
    ceiling: 1 / PLAIN,
    sizes: [1 / PLAIN],
    allowances: [bias, bias],
    readout,
    sample: (random, paths) => {
      const [{ proposal, threshold, scale }, correction] = [pilot(), far()]
      const [exceeds, density, atom] = payoffOf(model, tailMean, pilot(), 1).around
      const [sampler, out] = [new BookSampler(layout, proposal, random), columns(outputs, paths)]
      for (let n = 0; n < paths; n++) {
        const path = sampler.next()
        const [total, { weight }] = [totalOf(path), path]
        const [isBeyond, change] = [exceeds(total), correction?.(path, 1, corrections.fill(0)) ?? 0]
        const near = total > 0 && (atom(total) > 0 || Math.abs(total - threshold) < scale / 4) ? weight : 0
        out[EXCEEDS][n] = weight * isBeyond
        out[DENSITY][n] = weight * density(total)
        out[ATOM][n] = weight * atom(total)
        if (!isFinite) continue
        out[EXCESS][n] = weight * (Math.max(0, total - threshold) + change)
        out[NEAR][n] = near
        out[FIRST][n] = weight * (total - centre() + change)
        if (known.hasVariance)
          out[SECOND][n] = weight * ((total - centre()) ** 2 + (correction?.(path, 2) ?? 0))
        for (let i = 0; i < count; i++) {
          out[BY_LINE + 2 * i][n] = weight * (isBeyond * totals[i] + corrections[i])
          out[BY_LINE + 2 * i + 1][n] = near && (near * totals[i]) / total
        }
      }
      return out
    },
  }
}

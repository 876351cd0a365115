/**
 * The intensity at which a functional's mean f meets a target. Small runs get near it from any start, and
 * Robbins-Monro on f̂ − target, which is unbiased, then sets the value and its error.
 */
import { type Failure, failure, RuinwiseError, toFailure } from '../models/failure.js'
import { INTENSITIES } from '../models/geometry/spec.js'
import { FEWEST_PATHS } from '../sensitivity/core/precision.js'
import type { SampleEstimate } from '../sensitivity/core/sample-estimate.js'
import { clipping, projection } from './constraints.js'
import { type Coordinate, coordinateFor } from './coordinate.js'
import { decaying, gain } from './gain.js'
import { goOnLocating, type IntensitySearch, iterate, measure } from './intensity-measuring.js'
import { type Found, locate, type Probe } from './locate.js'
import { newtonScaling } from './newton.js'
import { chain } from './optimiser.js'
import type { Root } from './robbins-monro.js'

/** f must be known to this share of its distance from 0, and from 1 for an event. */
const LINEAR_RANGE = 0.03
const LONGEST_STEP = 0.5
const NEAR = 0.01
/** A small run is enlarged, this many times at most, while it is rougher than `ROUGH` and may hold the target. */
const [ENLARGEMENTS, ROUGH] = [3, 0.3]
/** The search does not go where a path takes more steps than this. */
const COSTLIEST = 2 ** 17

/** f against the target, on a scale that is nearly linear over many orders of magnitude. */
function gap(
  { values: [f], standardErrors: [error] }: SampleEstimate,
  target: number,
  isEvent: boolean,
): Omit<Probe, 'y'> {
  const sign = Math.sign(target)
  // With no hit, or no miss, the most that can be said is about one path's worth.
  const [size, rest] = [Math.max(sign * f, error), isEvent ? Math.max(1 - f, error) : 1]
  const value = Math.log(size / rest / (Math.abs(target) / (isEvent ? 1 - target : 1)))
  return { value, error: error / size / rest }
}

async function near(
  search: IntensitySearch,
  { toLine, fromLine }: Coordinate,
  target: number,
): Promise<Found & { paths: number }> {
  const { model } = search
  const readings = new Map<number, SampleEstimate>()
  let refusal: Failure | undefined
  const probe = async (y: number): Promise<Probe | undefined> => {
    const intensity = fromLine(y)
    const isAllowed =
      intensity >= INTENSITIES.least && intensity <= INTENSITIES.most && intensity < model.critical
    if (!isAllowed || model.work(intensity) > Math.max(COSTLIEST, 2 * model.work(model.intensity)))
      return undefined
    for (let round = 0, paths: number | undefined; ; round++) {
      const reading = await measure(search, intensity, [], 'pilot', paths).catch((error: unknown) => {
        if (toFailure(error).kind !== 'method') throw error
        refusal ??= toFailure(error)
      })
      goOnLocating(search)
      if (!reading) return undefined
      readings.set(y, reading)
      const found = gap(reading, target, model.isEvent)
      const mayHold = Math.abs(reading.values[0] - target) <= 3 * reading.standardErrors[0]
      if (round === ENLARGEMENTS || found.error <= ROUGH || !mayHold) return { y, ...found }
      paths = 8 * reading.paths
    }
  }
  const located = await locate(
    probe,
    toLine(model.intensity),
    ({ value, error }) => Math.abs(value) <= Math.max(NEAR, error),
  )
  const best = located.best && readings.get(located.best.y)
  if (!best) throw new RuinwiseError(refusal ?? failure('method', 'no intensity can be simulated'))
  if (located.found) return { ...located, paths: best.paths }
  if (located.across) {
    const [from, to] = located.across.map(({ y }) => fromLine(y)).sort((a, b) => a - b)
    const where = `between intensities ${from.toPrecision(6)} and ${to.toPrecision(6)}`
    throw new RuinwiseError(
      failure(
        'method',
        `${model.quantity} passes the target ${target} ${where}, but was not seen to meet it`,
      ),
    )
  }
  const [nearest] = best.values
  const range = model.critical < Infinity ? 'that can be simulated below the percolation threshold ' : ''
  throw new RuinwiseError(
    failure(
      'target',
      `no intensity ${range}was found to meet the target ${target}: ${model.quantity} stays ${nearest > target ? 'above' : 'below'} it, and comes no nearer than about ${nearest.toPrecision(2)}`,
    ),
  )
}

/** The values in the trace are f̂ − target. Throws a `RuinwiseError` where the target cannot be met. */
export async function calibrateIntensity(search: IntensitySearch, target: number): Promise<Root> {
  const { critical, isEvent } = search.model
  const coordinate = coordinateFor({ low: 0, high: critical })
  const { best, low, high, paths } = await near(search, coordinate, target)
  return iterate(search, {
    coordinate,
    start: best.y,
    optimiser: chain(newtonScaling, gain(decaying()), clipping(LONGEST_STEP), projection([low], [high])),
    // A batch must hold enough hits for its own error bar to mean something.
    firstBatch: Math.max(FEWEST_PATHS, Math.ceil(paths * (best.error / 0.1) ** 2)),
    linearRange: LINEAR_RANGE * Math.min(Math.abs(target), isEvent ? 1 - target : Infinity),
    signal: async (intensity, label, size) => {
      const { values, standardErrors, paths: used } = await measure(search, intensity, [1], label, size)
      const [standardError, slopeError] = standardErrors
      return { value: values[0] - target, standardError, slope: values[1], slopeError, size: used }
    },
  })
}

/** A first point where ψ has a slope, though most of the box may have no net profit, and ψ = 1 there is flat. */
import * as E from 'fp-ts/lib/Either.js'
import { failure, orThrow, RuinwiseError } from '../../models/failure.js'
import { isRuinCertain, isRuinImpossible, lossRatio } from '../../models/model.js'
import { stream } from '../../models/random/stream.js'
import { whyRuinIsCertain } from '../../sensitivity/warnings.js'
import { choiceFor } from '../measuring.js'
import type { Vector } from '../optimiser.js'
import { modelIn } from './box.js'
import type { Problem, Sample } from './problem.js'
import { sampleAt } from './sampling.js'

const GRID = 12

/** The point with the most profit, by sweeps over a grid of each coordinate. It needs no simulation. */
function mostProfitable({ box, model }: Problem, from: Vector): Vector {
  const ratio = (point: Vector): number => E.match(() => Infinity, lossRatio)(modelIn(box, model, point))
  return [...box.keys(), ...box.keys()].reduce((best, i) => {
    const line = Array.from({ length: GRID + 1 }, (_, k) =>
      best.with(i, box[i].low + ((box[i].high - box[i].low) * k) / GRID),
    )
    return line.reduce((a, b) => (ratio(b) < ratio(a) ? b : a), best)
  }, from)
}

function whyNone(problem: Problem, point: Vector): RuinwiseError {
  const model = orThrow(modelIn(problem.box, problem.model, point))
  if (isRuinCertain(model))
    return new RuinwiseError(
      failure('target', `ψ is 1 throughout the box. Even at its best, ${whyRuinIsCertain(model)}`),
    )
  orThrow(choiceFor(problem, model))
  const why = isRuinImpossible(model) ? 'ruin is impossible' : 'it is too close to 0 or to 1'
  return new RuinwiseError(
    failure('method', `ψ has no slope that can be measured at the points tried: ${why}`),
  )
}

/** The model's own point if `isEnough`; otherwise the lowest ψ among it, points toward the most profit, and random ones. */
export async function firstSample(
  problem: Problem,
  paths: number,
  isEnough: (sample: Sample) => boolean,
): Promise<Sample> {
  const { box } = problem
  const own = box.map(({ start }) => start)
  let best = await sampleAt(problem, own, 'pilot', paths)
  if (best && isEnough(best)) return best
  const [safest, random] = [mostProfitable(problem, own), stream(`${problem.seed}/start`)]
  const toward = (share: number): Vector => own.map((y, i) => y + share * (safest[i] - y))
  const anywhere = (): Vector => box.map(({ low, high }) => low + random.uniform() * (high - low))
  const candidates = [...[0.1, 0.3, 0.6, 1].map(toward), ...Array.from({ length: 60 }, anywhere)]
  for (const [i, point] of candidates.entries()) {
    if (best && (isEnough(best) || i >= 8 + 2 * box.length)) break
    const sample = await sampleAt(problem, point, 'pilot', paths / 4)
    if (sample && !(best && best.psi <= sample.psi)) best = sample
  }
  if (!best) throw whyNone(problem, safest)
  return (await sampleAt(problem, best.point, 'pilot', paths)) ?? best
}

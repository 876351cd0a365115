/** A first point where ψ has a slope, though most of the box may have no net profit, and ψ = 1 there is flat. */
import * as E from 'fp-ts/lib/Either.js'
import { failure, orThrow, RuinwiseError } from '../../models/failure.js'
import { isRuinImpossible, lossRatio } from '../../models/model.js'
import { stream } from '../../models/random/stream.js'
import { evaluatorFor } from '../measuring.js'
import type { Vector } from '../optimiser.js'
import { riskProblem } from '../problems/risk.js'
import { modelIn } from './box.js'
import type { Program, Sample } from './program.js'
import { sampleAt } from './sampling.js'

const GRID = 12

/** The point with the most profit, by sweeps over a grid of each coordinate. It needs no simulation. */
function mostProfitable({ box, model }: Program, from: Vector): Vector {
  const ratio = (point: Vector): number => E.match(() => Infinity, lossRatio)(modelIn(box, model, point))
  return [...box.keys(), ...box.keys()].reduce((best, i) => {
    const line = Array.from({ length: GRID + 1 }, (_, k) =>
      best.with(i, box[i].low + ((box[i].high - box[i].low) * k) / GRID),
    )
    return line.reduce((a, b) => (ratio(b) < ratio(a) ? b : a), best)
  }, from)
}

function whyNone(program: Program, point: Vector): RuinwiseError {
  const model = orThrow(modelIn(program.box, program.model, point))
  const problem = riskProblem(model, program.quantity)
  if (problem.whyCertain)
    return new RuinwiseError(
      failure('target', `ψ is 1 throughout the box. Even at its best, ${problem.whyCertain}`),
    )
  orThrow(evaluatorFor(program, problem))
  const why = !problem.ruinOf
    ? 'it is too close to an end of its range'
    : isRuinImpossible(model)
      ? 'ruin is impossible'
      : 'it is too close to 0 or to 1'
  return new RuinwiseError(
    failure(
      'method',
      `${program.quantity.symbol} has no slope that can be measured at the points tried: ${why}`,
    ),
  )
}

/** The model's own point if `isEnough`; otherwise the lowest value among it, points toward the most profit, and random ones. */
export async function firstSample(
  program: Program,
  paths: number,
  isEnough: (sample: Sample) => boolean,
): Promise<Sample> {
  const { box } = program
  const own = box.map(({ start }) => start)
  let best = await sampleAt(program, own, 'pilot', paths)
  if (best && isEnough(best)) return best
  const [safest, random] = [mostProfitable(program, own), stream(`${program.seed}/start`)]
  const toward = (share: number): Vector => own.map((y, i) => y + share * (safest[i] - y))
  const anywhere = (): Vector => box.map(({ low, high }) => low + random.uniform() * (high - low))
  const candidates = [...[0.1, 0.3, 0.6, 1].map(toward), ...Array.from({ length: 60 }, anywhere)]
  for (const [i, point] of candidates.entries()) {
    if (best && (isEnough(best) || i >= 8 + 2 * box.length)) break
    const sample = await sampleAt(program, point, 'pilot', paths / 4)
    if (sample && !(best && best.value <= sample.value)) best = sample
  }
  if (!best) throw whyNone(program, safest)
  return (await sampleAt(program, best.point, 'pilot', paths)) ?? best
}

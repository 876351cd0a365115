/** One path, drawn with its stopping set and its pivotal points. */
import type { Point } from '../../../models/geometry/functional.js'
import type { SpatialModel } from '../../../models/geometry/model.js'
import { poissonProcess } from '../../../models/geometry/process.js'
import { stream } from '../../../models/random/stream.js'
import { drawVirtual, pointsIn } from '../../../sensitivity/spatial/drawing.js'
import type { SampledPoints } from '../../../sensitivity/spatial/estimator.js'
import { effectOfNew, effectOfOwn } from '../../../sensitivity/spatial/pivotal.js'
import { text } from '../blocks.js'
import { type Section, unavailable } from '../section.js'
import { amount } from '../words.js'
import { type Effect, sceneOf } from './scene.js'
import type { SpatialStudy } from './study.js'

const CANDIDATES = 40
/** A picture of more would show nothing. */
const MOST_POINTS = 150
const PROBES = 300

interface Path {
  readonly trial: SampledPoints
  readonly own: readonly Effect[]
}

const pivotalIn = (effects: readonly Effect[]): number => effects.filter(({ effect }) => effect !== 0).length

/** Most paths of a rare event show nothing, so this is the one with the most pivotal points among a few. */
function telling({ functional, intensity }: SpatialModel, seed: string): Path {
  const [start, random] = [poissonProcess(functional, intensity), stream(`${seed}/sample`)]
  let best: Path | undefined
  for (let i = 0; i < CANDIDATES; i++) {
    const points = start(random)
    const trial = { points, evaluation: functional.evaluate(points), random }
    const inside = pointsIn(points, trial.evaluation.stoppingSet)
    if (inside.length > MOST_POINTS || trial.evaluation.stoppingSet.length === 0) continue
    const own = inside.map((point) => ({ point, effect: effectOfOwn(functional, trial, point) }))
    if (!best || pivotalIn(own) > pivotalIn(best.own)) best = { trial, own }
  }
  if (!best) throw unavailable(`the stopping sets are empty, or hold more than ${MOST_POINTS} points`)
  return best
}

export const sample: Section<SpatialStudy> = {
  key: 'sample',
  title: 'A sample',
  applies: () => true,
  build: async ({ model, runs }) => {
    const { functional, isEvent } = model
    const { trial, own } = telling(model, runs.options.seed)
    const { value, stoppingSet } = trial.evaluation
    const probes = Array.from({ length: PROBES }, () => drawVirtual(functional, stoppingSet, trial.random))
      .filter((point): point is Point => point !== undefined)
      .map((point) => ({ point, effect: effectOfNew(functional, trial, point) }))
    const [raising, lowering] = [1, -1].map((sign) => own.filter(({ effect }) => sign * effect > 0).length)
    const outcome = isEvent
      ? `the event ${value === 1 ? 'happens' : 'fails'}`
      : `the value is ${amount(value)}`
    const projected =
      functional.dimension > 2
        ? ' It is projected onto the first two axes, without the points outside the set.'
        : ''
    return {
      blocks: [
        text(
          `In this sample ${outcome}. Only the points in the stopping set matter, and a point is pivotal if the value differs without it. Points in the set: ${own.length}. Pivotal points that raise the value: ${raising}; that lower it: ${lowering}.`,
        ),
        {
          kind: 'chart',
          caption: `The sample with the most pivotal points among ${CANDIDATES}, so not a typical one. Small dots are places where a new point would be pivotal.${projected}`,
          chart: sceneOf(model, trial, own, probes),
        },
      ],
      figures: { value, points: own.length, raising, lowering },
    }
  },
}

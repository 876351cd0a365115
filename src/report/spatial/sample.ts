/** One path, drawn with its stopping set and its pivotal points. */
import type { Point } from '../../../models/geometry/functional.js'
import type { SpatialModel } from '../../../models/geometry/model.js'
import { poissonProcess } from '../../../models/geometry/process.js'
import { stream } from '../../../models/random/stream.js'
import { drawVirtual, pointsIn } from '../../../sensitivity/spatial/drawing.js'
import type { SampledPoints } from '../../../sensitivity/spatial/estimator.js'
import { effectOfNew, effectOfOwn } from '../../../sensitivity/spatial/pivotal.js'
import {
  boundsOfAll,
  contains,
  isBall,
  origin,
  type Position,
  type Region,
} from '../../../models/geometry/region.js'
import { type Layer, type Place, type Scene, type Section, text, unavailable } from '../blocks.js'
import { amount } from '../words.js'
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

// The shapes in a picture of one path.
/** What a point's presence adds to the value. */
interface Effect {
  readonly point: Point
  readonly effect: number
}

const BORDER = 1.15
const COLOURS = { set: 0, raising: 2, lowering: 1, ink: 3, origin: 4, faint: 5 } as const

const place = ([x, y = 0]: Position): Place => [x, y]

function stoppingLayer(regions: readonly Region[], halfWidth: number): Layer {
  // On a line, an interval is drawn as a strip.
  const boxed = regions.map((region) =>
    isBall(region) && region.centre.length === 1 ? boundsOfAll([region]) : region,
  )
  const corner = ([x, y]: Position, sign: number): Place => [x, y ?? (sign * halfWidth) / 10]
  return {
    name: 'Stopping set',
    mark: 'band',
    colour: COLOURS.set,
    discs: boxed.filter(isBall).map(({ centre, radius }) => ({ at: place(centre), radius })),
    boxes: boxed.flatMap((box) => (isBall(box) ? [] : [[corner(box.low, -1), corner(box.high, 1)] as const])),
  }
}

/** Two vertices of the cell share an edge where their petals share all but one of their points. */
function cellLayer(flower: readonly Region[], neighbours: readonly Point[], dimension: number): Layer {
  const petals = flower.filter(isBall).map((ball) => ({
    at: place(ball.centre),
    on: neighbours.filter(({ position }) => contains(ball, position)),
  }))
  const segments = petals.flatMap((a, i) =>
    petals
      .slice(0, i)
      .filter((b) => a.on.filter((point) => b.on.includes(point)).length === dimension - 1)
      .map((b) => [a.at, b.at] as const),
  )
  return { name: 'The cell', mark: 'line', colour: COLOURS.ink, segments }
}

const grainLayer = (points: readonly Point[]): Layer => ({
  name: 'Grains',
  mark: 'line',
  colour: COLOURS.faint,
  discs: points.map(({ position, mark }) => ({ at: place(position), radius: mark as number })),
})

function pivotalLayers(own: readonly Effect[], probes: readonly Effect[]): Layer[] {
  const kinds = [
    { sign: 1, name: 'Raises the value', colour: COLOURS.raising },
    { sign: -1, name: 'Lowers the value', colour: COLOURS.lowering },
  ]
  return kinds.flatMap(({ sign, name, colour }): Layer[] => {
    const [small, large] = [probes, own].map((effects) =>
      effects.filter(({ effect }) => sign * effect > 0).map(({ point }) => place(point.position)),
    )
    return small.length + large.length === 0
      ? []
      : [
          { mark: 'dots', colour, dots: small, size: 1.3 },
          { name, mark: 'dots', colour, dots: large, size: 5 },
        ]
  })
}

/** `own` are the points in the stopping set, and `probes` some that the path lacks. */
function sceneOf(model: SpatialModel, { trial, own }: Path, probes: readonly Effect[]): Scene {
  const { dimension } = model.functional
  const { stoppingSet } = trial.evaluation
  const { low, high } = boundsOfAll([...stoppingSet, { centre: origin(dimension), radius: 0 }])
  const centre = low.map((x, i) => (x + high[i]) / 2)
  const halfWidth = (BORDER * Math.max(...place(high.map((x, i) => x - low[i])))) / 2 || 1
  const inside = own.map(({ point }) => point)
  // Grains from outside the view reach into it.
  const shown = dimension > 2 ? inside : trial.points.within({ centre, radius: (1 + Math.SQRT2) * halfWidth })
  const dots = shown.map(({ position }) => place(position))
  const geometry = model.spec?.geometry
  return {
    view: { centre: place(centre), halfWidth },
    series: [
      stoppingLayer(stoppingSet, halfWidth),
      ...(geometry === 'boolean' ? [grainLayer(shown)] : []),
      ...(geometry === 'voronoi' ? [cellLayer(stoppingSet, inside, dimension)] : []),
      { name: 'Points', mark: 'dots', colour: COLOURS.ink, dots, size: 2.5 },
      ...pivotalLayers(own, probes),
      { name: 'The origin', mark: 'dots', colour: COLOURS.origin, dots: [[0, 0]], size: 4 },
    ],
  }
}

export const sample: Section<SpatialStudy> = {
  key: 'sample',
  title: 'A sample',
  build: async ({ model, options }) => {
    const { functional, isEvent } = model
    const { trial, own } = telling(model, options.seed)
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
          chart: sceneOf(model, { trial, own }, probes),
        },
      ],
      figures: { value, points: own.length, raising, lowering },
    }
  },
}

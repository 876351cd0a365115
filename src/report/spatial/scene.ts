/** The shapes in a picture of one path. */
import type { Point } from '../../../models/geometry/functional.js'
import type { SpatialModel } from '../../../models/geometry/model.js'
import {
  boundsOfAll,
  contains,
  isBall,
  origin,
  type Position,
  type Region,
} from '../../../models/geometry/region.js'
import type { SampledPoints } from '../../../sensitivity/spatial/estimator.js'
import type { Layer, Scene } from '../blocks.js'

/** What a point's presence adds to the value. */
export interface Effect {
  readonly point: Point
  readonly effect: number
}

const BORDER = 1.15
const COLOURS = { set: 0, raising: 2, lowering: 1, ink: 3, origin: 4, faint: 5 } as const

const place = ([x, y = 0]: Position): readonly [number, number] => [x, y]

function stoppingLayer(regions: readonly Region[], halfWidth: number): Layer {
  // On a line, an interval is drawn as a strip.
  const boxed = regions.map((region) =>
    isBall(region) && region.centre.length === 1 ? boundsOfAll([region]) : region,
  )
  const corner = ([x, y]: Position, sign: number): readonly [number, number] => [
    x,
    y ?? (sign * halfWidth) / 10,
  ]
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
export function sceneOf(
  model: SpatialModel,
  trial: SampledPoints,
  own: readonly Effect[],
  probes: readonly Effect[],
): Scene {
  const { dimension } = model.functional
  const { stoppingSet } = trial.evaluation
  const { low, high } = boundsOfAll([...stoppingSet, { centre: origin(dimension), radius: 0 }])
  const centre = low.map((x, i) => (x + high[i]) / 2)
  const halfWidth = (BORDER * Math.max(...place(high.map((x, i) => x - low[i])))) / 2 || 1
  const inside = own.map(({ point }) => point)
  // Grains from outside the view reach into it.
  const shown = dimension > 2 ? inside : trial.points.within({ centre, radius: (1 + Math.SQRT2) * halfWidth })
  const geometry = model.spec?.geometry
  return {
    view: { centre: place(centre), halfWidth },
    series: [
      stoppingLayer(stoppingSet, halfWidth),
      ...(geometry === 'boolean' ? [grainLayer(shown)] : []),
      ...(geometry === 'voronoi' ? [cellLayer(stoppingSet, inside, dimension)] : []),
      {
        name: 'Points',
        mark: 'dots',
        colour: COLOURS.ink,
        dots: shown.map(({ position }) => place(position)),
        size: 2.5,
      },
      ...pivotalLayers(own, probes),
      { name: 'The origin', mark: 'dots', colour: COLOURS.origin, dots: [[0, 0]], size: 4 },
    ],
  }
}

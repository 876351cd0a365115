/**
 * Derivatives of any order by rare perturbation analysis: Bordenave and Torrisi's (14), (15) and (16), whose
 * identities are in ../rpa.ts. They need a stopping set S with an exponential moment, and E|φ|^γ < ∞ for a γ > 2.
 *
 * As printed they draw every point from S(N), which misses the points that matter only once an earlier one has
 * enlarged S. Here each comes from the union of S over all configurations that the earlier ones give.
 * So S may grow, shrink or do neither, and on a fixed S these are the printed estimators.
 */
import { type Evaluation, Perturbed, type Point } from '../../models/geometry/functional.js'
import type { SpatialModel } from '../../models/geometry/model.js'
import type { Region } from '../../models/geometry/region.js'
import { changeOf, type Density, difference, type Perturbation, subset, Weights } from '../gradients/rpa.js'
import { drawVirtual, interning, pointsIn, virtualDensity } from './drawing.js'
import type { Differentiate, SampledPoints } from './estimator.js'

/** Where one path's points are drawn from. `earlier` is a mask of those drawn so far. */
interface Source {
  /** Undefined where every difference from here on is 0. */
  draw(earlier: number): Point | undefined
  readonly density: Density
}

/** What has been drawn on a path, and by mask the evaluation with each subset of it. Both grow with each draw. */
interface Progress {
  readonly drawn: Point[]
  readonly evaluations: Evaluation[]
}

/** For a mask, the union of `own` over its subsets. */
function unions<Item>(own: (mask: number) => readonly Item[]): (mask: number) => readonly Item[] {
  const known: (readonly Item[] | undefined)[] = []
  const compute = (mask: number): readonly Item[] => {
    if (mask === 0) return own(0)
    const all = new Set(own(mask))
    for (let rest = mask; rest > 0; rest &= rest - 1)
      for (const item of union(mask ^ (rest & -rest))) all.add(item)
    return [...all]
  }
  const union = (mask: number): readonly Item[] => (known[mask] ??= compute(mask))
  return union
}

function virtuals(
  { functional }: SpatialModel,
  { random }: SampledPoints,
  progress: Progress,
  order: number,
): Source {
  const intern = order > 1 ? interning() : (region: Region): Region => region
  const regions = unions((mask) => progress.evaluations[mask].stoppingSet.map(intern))
  return {
    draw: (earlier) => drawVirtual(functional, regions(earlier), random),
    density: (earlier, next) => virtualDensity(regions(earlier), progress.drawn[next]),
  }
}

function phantoms(
  { intensity }: SpatialModel,
  trial: SampledPoints,
  progress: Progress,
  isDistinct: boolean,
): Source {
  const { drawn, evaluations } = progress
  const inside = unions((mask) => pointsIn(trial.points, evaluations[mask].stoppingSet))
  return {
    draw: (earlier) => {
      const choices = isDistinct ? inside(earlier).filter((point) => !drawn.includes(point)) : inside(earlier)
      const point = choices.at(Math.floor(trial.random.uniform() * choices.length))
      return point && drawn.includes(point) ? undefined : point
    },
    density: (earlier, next) => {
      const choices = inside(earlier).length - (isDistinct ? subset(drawn, earlier).length : 0)
      return inside(earlier).includes(drawn[next]) ? intensity / choices : 0
    },
  }
}

export const perturbation =
  (kind: Perturbation): Differentiate =>
  (model, orders) => {
    const highest = Math.max(...orders)
    const weights = new Weights(highest)
    const change = changeOf(kind)
    return {
      replays: 2 << highest,
      write: (trial, row) => {
        const progress: Progress = { drawn: [], evaluations: [trial.evaluation] }
        const { drawn, evaluations } = progress
        const source =
          kind === 'virtual'
            ? virtuals(model, trial, progress, highest)
            : phantoms(model, trial, progress, kind === 'phantom-distinct')
        for (let point; drawn.length < highest && (point = source.draw(evaluations.length - 1));) {
          drawn.push(point)
          while (evaluations.length < 1 << drawn.length) {
            const some = subset(drawn, evaluations.length)
            const points =
              change === 'added'
                ? new Perturbed(trial.points, some, [])
                : new Perturbed(trial.points, [], some)
            evaluations.push(model.functional.evaluate(points))
          }
        }
        let needed = 0
        orders.forEach((order, i) => {
          row[i] = order > drawn.length ? 0 : difference(order, change, (mask) => evaluations[mask].value)
          if (row[i] !== 0) needed = Math.max(needed, order)
        })
        weights.update(needed, source.density)
        orders.forEach((order, i) => (row[i] *= weights.values[order]))
      },
    }
  }

/** Every check that applies to a functional of a Poisson process in space. */
import * as E from 'fp-ts/lib/Either.js'
import { parseGeometry } from '../../models/geometry/build.js'
import type { SpatialModel } from '../../models/geometry/model.js'
import { chooseSpatial, jobFor, SPATIAL_METHOD_NAMES } from '../spatial/methods.js'
import { agreement, compared, type Run } from './agreement.js'
import { scaledLaw } from '../../models/laws/build.js'
import { type Check, rounded } from './check.js'
import { spatialFormula } from './spatial-formula.js'

const STRETCH = 4

const slopesOf = ({ intensity }: SpatialModel, orders: readonly number[]): Run['derivatives'] =>
  orders.map((order) => ({ parameter: { path: 'intensity', value: intensity }, order, scale: intensity }))

function runBy(name: string, model: SpatialModel, orders: readonly number[]): Run[] {
  const choice = chooseSpatial(name, model, orders)
  if (E.isLeft(choice)) return []
  const { method } = choice.right
  return [
    {
      method,
      name: `${method} ${orders.join()}`,
      job: jobFor(choice.right, ''),
      derivatives: slopesOf(model, orders),
    },
  ]
}

function byFormula(model: SpatialModel, orders: readonly number[]): Run | undefined {
  const formula = spatialFormula(model)
  return (
    formula && {
      method: 'the formula',
      name: `formula ${orders.join()}`,
      derivatives: slopesOf(model, orders),
      compute: () => [0, ...orders].map(formula).map(rounded),
    }
  )
}

/** Larger grains, and fewer in proportion, make the same picture. */
function inOtherUnits({ spec }: SpatialModel, mean: Run): Check[] {
  if (!spec?.radius) return []
  const intensity = spec.intensity / STRETCH ** spec.dimension
  const other = parseGeometry({ ...spec, intensity, radius: scaledLaw(spec.radius, STRETCH) })
  return (E.isRight(other) ? runBy('auto', other.right, []) : []).flatMap((run) =>
    compared(
      'space scaling',
      { ...run, name: 'stretched', method: `${run.method} in other units` },
      mean,
      'f',
    ),
  )
}

export const spatialChecks = (model: SpatialModel): Check[] =>
  [[], [1], [2]].flatMap((orders) => {
    const [usual] = runBy('auto', model, orders) as (Run | undefined)[]
    if (!usual) return []
    // `crude` differentiates as `asmussen-rubinstein` does, and every method has the same mean.
    const names =
      orders.length === 0
        ? []
        : SPATIAL_METHOD_NAMES.filter((name) => name !== 'crude' && name !== usual.method)
    const runs = [usual, ...names.flatMap((name) => runBy(name, model, orders))]
    const reference = byFormula(model, orders) ?? usual
    return [
      ...agreement(runs, reference, 'f'),
      ...(orders.length === 0 ? inOtherUnits(model, reference) : []),
    ]
  })

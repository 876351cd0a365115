/** The points of a curve, from its flags and the model's own scale. */
import { badInput } from '../../models/failure.js'
import type { Model } from '../../models/model.js'
import { AXES, type Axis } from '../../sensitivity/quantities/axes.js'
import { MOST_POINTS } from '../api/profiles.js'

export const DEFAULT_POINTS = 20
/** So many digits of a point leave out the rounding of its sum. */
const DIGITS = 12

export interface GridFlags {
  readonly at?: readonly number[] | undefined
  readonly from?: number | undefined
  readonly to?: number | undefined
  readonly points?: number | undefined
}

export function gridOf(
  axis: Axis,
  { at, from, to, points = DEFAULT_POINTS }: GridFlags,
  model: Model,
): number[] {
  const { isTime, reach } = AXES[axis]
  for (const [flag, values] of Object.entries({ at, from, to }))
    for (const x of [values ?? []].flat())
      if (!(x < Infinity && (isTime ? x > 0 : x >= 0)))
        throw badInput(`--${flag}: expected a number ${isTime ? 'above 0' : 'of 0 or more'}, found ${x}`)
  const count = at?.length ?? points
  if (!Number.isInteger(count) || count < (at ? 1 : 2) || count > MOST_POINTS)
    throw badInput(
      `--${at ? 'at' : 'points'}: expected ${at ? 1 : 2} to ${MOST_POINTS} points, found ${count}`,
    )
  if (at) return [...at]
  const last = to ?? reach(model)
  const first = from ?? last / points
  if (!(first < last))
    throw badInput(`--to: expected a number above the first point, ${first}, found ${last}`)
  return Array.from({ length: points }, (_, k) =>
    Number((first + ((last - first) * k) / (points - 1)).toPrecision(DIGITS)),
  )
}

/** A model as its file gives it. */
import type * as t from 'io-ts'
import { type PartKey, PARTS } from '../parts/list.js'
import { checked, described, exactlyOne, mapping, text } from './combinators.js'
import { FitSpec } from './fit-spec.js'

const { claims, premium, capital, ...optional } = Object.fromEntries(
  Object.entries(PARTS).map(([key, { codec }]) => [key, codec]),
) as { [Key in PartKey]: (typeof PARTS)[Key]['codec'] }

export const ModelSpec = checked(
  mapping(
    { claims, premium, capital },
    { ...optional, fit: described(FitSpec, 'What ruinwise fit leaves for the report.'), $schema: text },
  ),
  exactlyOne('claimRate', 'arrivals'),
)

export type ModelSpec = t.TypeOf<typeof ModelSpec>

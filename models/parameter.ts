/** What is known of a number in a model file. The rest of the code asks this, and never reads a path. */
import type { ModelSpec } from './codecs/model-spec.js'
import type { Model } from './model.js'
import type { PartKey } from './parts/list.js'
import type { Tangent } from './tangent.js'
import { type Dimension, type Entry, PURE } from './units.js'

export interface Parameter extends Entry {
  readonly part: PartKey
  /** For a line's parameter, that line and the parameter as the line alone has it. */
  readonly within?: { readonly line: Model; readonly own: Parameter }
  readonly value: number
  /** The ends of its range, with the rest of the model as it is. */
  readonly low: number
  readonly high: number
  /** An end that it may take. */
  readonly closed?: number
  /**
   * - `share`: one of a list that adds up to 1, in which the others make room
   * - `loading`: a price, as a margin on expected claims
   * - `edge`: a reserve at which the premium rule changes
   * - `cover`: it lowers claims and premium alike, so ψ need not be monotone in it
   */
  readonly role?: 'share' | 'loading' | 'interest' | 'edge' | 'cover'
  /** What it moves that makes a kink in ψ on meeting another such thing: claims of a fixed size, or a step of the premium. */
  readonly kinks?: 'atoms' | 'step'
  /** Its scale is its own size, and not the distance to an end of its range. */
  readonly isRelative?: boolean
  /** Its scale where it has no such distance. The default is 1. */
  readonly scale?: (model: Model) => number
  /** With no noise, ψ changes no faster near 0 than it does at 0. */
  readonly isSmoothAtZero?: boolean
  /** How fast it moves the model's own numbers. What a law or a flow makes of it is differenced. */
  readonly tangent?: Partial<Omit<Tangent, 'claims'>>
  /** The spec with this value, where that takes more than writing it at the path. */
  readonly set?: (spec: ModelSpec, value: number) => ModelSpec
  /** The retentions of the layers that move along with it, from the lowest, and the limit that it changes. */
  readonly shifts?: readonly string[]
  readonly stretches?: string
  /** The value beyond which it changes nothing, while the parameters at these paths stay within these ranges. */
  readonly plateau?: (ranges: Readonly<Partial<Record<string, readonly number[]>>>) => number
}

/** An entry as a part or a law lists it. One with no value has a unit, but cannot be varied. */
export type Listed = Entry | Omit<Parameter, 'part'>

export const parameter = (
  path: string,
  value: number,
  dimension: Dimension = PURE,
  traits: Partial<Parameter> = {},
): Omit<Parameter, 'part'> => ({ path, value, dimension, low: 0, high: Infinity, ...traits })

/** Each of an ascending list lies between its neighbours. One that is pinned to 0 or to the top is structure. */
export const ascending = (values: readonly Omit<Parameter, 'part'>[], top = Infinity): Listed[] =>
  values
    .map((one, i) => ({ ...one, low: values[i - 1]?.value ?? 0, high: values[i + 1]?.value ?? top }))
    .filter(({ low, value, high }) => low < value && value < high)

/** It moves the expected claims, on which a loading is charged. */
export const isOfClaims = ({ part }: Parameter): boolean =>
  ['claimRate', 'arrivals', 'claims', 'policy'].includes(part)

/**
 * Models around a given one. A variation is a list of small whole numbers, one for each dial. Towards 0, where
 * fast-check shrinks them, the model gets simpler: its numbers are those of the file, its optional parts are gone
 * and its claims are exponential.
 */
import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import { type AnyModel, isSpatial, parseAnyModel } from '../../models/any-model.js'
import { ModelSpec } from '../../models/codecs/model-spec.js'
import { lossRatio, type Model } from '../../models/model.js'
import { parameters } from '../../models/parameters.js'
import { partsOf } from '../../models/parts/list.js'
import { valueAt, withChanges } from '../../models/paths.js'
import { reachOf } from '../../models/tangent.js'
import type { SpatialModel } from '../../models/geometry/model.js'
import { isTrivial } from '../solvers/degenerate.js'

/** Entries of the model file by their paths, as `--set` takes them. Null removes one. */
export type Changes = Readonly<Record<string, unknown>>

interface Dial {
  readonly min: number
  readonly max: number
  /** The setting that changes nothing. */
  readonly rest: number
  readonly changes: (setting: number) => Changes
}

export interface Neighbourhood {
  readonly settings: fc.Arbitrary<number[]>
  /** The settings of the model itself. */
  readonly centre: number[]
  /** Undefined where they give no valid model, or one with far less profit. */
  at(settings: readonly number[]): { readonly model: AnyModel; readonly changes: Changes } | undefined
}

const NOTCHES = 4
/** At the last notch, a number has moved by this share of its reach. */
const FURTHEST = 0.25
const MOST_NUMBERS = 16
const CLAIMS_IN_A_HORIZON = 20

const short = (x: number): number => Number(x.toPrecision(3))

const numberDial = (path: string, value: number, reach: number): Dial => ({
  min: -NOTCHES,
  max: NOTCHES,
  rest: 0,
  changes: (k) => (k === 0 ? {} : { [path]: short(value + (k / NOTCHES) * FURTHEST * reach) }),
})

/** Half of its settings leave the model as it is, and the others give these, the simplest first. */
const choiceDial = (...choices: readonly Changes[]): Dial => ({
  min: 0,
  max: 2 * choices.length - 1,
  rest: choices.length,
  changes: (k) => choices[k] ?? {},
})

const intensityDial = ({ intensity, critical }: SpatialModel): Dial =>
  numberDial('intensity', intensity, Math.min(2 * intensity, critical - intensity))

function riskDials(model: Model): Dial[] {
  const { spec } = model
  const mean = short(model.losses.mean)
  const horizon = short(CLAIMS_IN_A_HORIZON / model.claimRate)
  const numbers = parameters(model)
    .filter(({ path, role }) => typeof valueAt(spec, path) === 'number' && role !== 'share')
    .slice(-MOST_NUMBERS)
  return [
    ...numbers.map((parameter) => numberDial(parameter.path, parameter.value, reachOf(model, parameter))),
    ...partsOf(spec)
      .reverse()
      .filter(({ key }) => ModelSpec.is({ ...spec, [key]: undefined }))
      .map(({ key }) => choiceDial({ [key]: null })),
    ...(spec.horizon === undefined
      ? [{ min: 0, max: 2, rest: 0, changes: (k: number) => (k === 2 ? { horizon } : {}) }]
      : []),
    // Exponential claims hide faults that constant ones show.
    ...(mean < Infinity && !spec.lines
      ? [choiceDial({ claims: { law: 'exponential', mean } }, { claims: { law: 'constant', value: mean } })]
      : []),
  ]
}

/** A change of a whole part overrides those of its numbers. */
function merged(all: readonly Changes[]): Changes {
  const entries = all.flatMap((changes) => Object.entries(changes))
  return Object.fromEntries(
    entries.filter(([path]) => !entries.some(([part]) => path.startsWith(`${part}.`))),
  )
}

const keepsProfit = (model: AnyModel, other: AnyModel): boolean =>
  isSpatial(model) ||
  isSpatial(other) ||
  (!isTrivial(other) && (lossRatio(model) >= 1 || 1 - lossRatio(other) >= (1 - lossRatio(model)) / 2))

export function neighbourhoodOf(model: AnyModel): Neighbourhood {
  const dials = isSpatial(model) ? [intensityDial(model)] : riskDials(model)
  return {
    settings: fc.noBias(fc.tuple(...dials.map(({ min, max }) => fc.integer({ min, max })))),
    centre: dials.map(({ rest }) => rest),
    at: (settings) => {
      const changes = merged(dials.map((dial, i) => dial.changes(settings[i])))
      if (Object.keys(changes).length === 0) return { model, changes }
      if (!model.spec) return undefined
      const other = parseAnyModel(withChanges(model.spec, Object.entries(changes)))
      return E.isRight(other) && keepsProfit(model, other.right) ? { model: other.right, changes } : undefined
    },
  }
}

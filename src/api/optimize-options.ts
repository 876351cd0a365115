import * as t from 'io-ts'
import {
  checked,
  type Codec,
  codec,
  isMapping,
  listOf,
  mapping,
  real,
  refuse,
} from '../../models/codecs/combinators.js'
import { badInput } from '../../models/failure.js'
import { quote, unknownName } from '../../models/wording.js'
import { type Box, byPath, valuesAt } from '../../optimizers/constrained/box.js'
import type { Program } from '../../optimizers/constrained/program.js'
import type { Problem } from '../../optimizers/problem.js'
import type { QuantityOptions } from './options.js'
import { type Fields, ofField, targetOf } from './problem.js'
import { ROBBINS_MONRO } from './searching.js'

export const SPSA = 'spsa'

/** Weights by path, for a linear cost; or any smooth function of the values by path. */
export type Cost = Readonly<Record<string, number>> | ((values: Readonly<Record<string, number>>) => number)

export interface OptimizeOptions extends Omit<QuantityOptions, 'paths'> {
  /** The parameters that may vary, by path, each with its bounds. */
  readonly vary: Readonly<Record<string, readonly [low: number, high: number]>>
  /** With a cost and a target, the cost is minimised with the quantity at most the target. With neither, the quantity is. */
  readonly cost?: Cost | undefined
  readonly target?: number | undefined
}

const MOST_LEVERS = 16

/** A mapping whose keys are parameter paths. */
const byPaths = <A>(entry: Codec<A>): Codec<Readonly<Record<string, A | undefined>>> =>
  codec('a mapping by path', (value, context) => {
    const paths = isMapping(value) ? Object.keys(value) : []
    if (paths.length === 0 || paths.length > MOST_LEVERS)
      return refuse(`a mapping with 1 to ${MOST_LEVERS} parameter paths`, value, context)
    return mapping({}, Object.fromEntries(paths.map((path) => [path, entry]))).validate(value, context)
  })

const bounds = checked(listOf(real, 2), ([low, high]) =>
  low < high ? undefined : ['', `expected a low bound and a higher one, found ${low} and ${quote(high)}`],
)

export const optimizeFields = {
  vary: byPaths(bounds),
  cost: codec<unknown>('a cost', (value, context) =>
    typeof value === 'function' ? t.success(value) : byPaths(real).validate(value, context),
  ),
}

const noPaths = codec<unknown>('no number of paths', (value, context) =>
  t.failure(
    value,
    context,
    'an optimisation cannot be held to a number of paths. Limit its accuracy or its time instead',
  ),
)

export const fieldsFor = ({ quantity }: Problem): Fields => ({
  required: { vary: optimizeFields.vary },
  optional: { ...ofField, cost: optimizeFields.cost, target: targetOf(quantity), paths: noPaths },
  methods: [ROBBINS_MONRO, SPSA],
})

export function goalOf(box: Box, { cost, target }: OptimizeOptions, symbol = 'ψ'): Program['goal'] {
  if (cost === undefined && target === undefined) return undefined
  if (target === undefined)
    throw badInput(`cost: a cost needs a target for ${symbol}, or its least value is simply at a bound`)
  if (cost === undefined)
    throw badInput('target: a target needs a cost to minimise. To meet it with one parameter, calibrate')
  const paths = box.map(({ path }) => path)
  const stray =
    typeof cost === 'function' ? undefined : Object.keys(cost).find((path) => !paths.includes(path))
  if (stray !== undefined)
    throw badInput(
      `cost: only a parameter that varies has a weight: ${unknownName('parameter', stray, paths)}`,
    )
  return {
    target,
    cost: (point) => {
      const values = valuesAt(box, point)
      const value =
        typeof cost === 'function'
          ? cost(byPath(box, values))
          : paths.reduce((sum, path, i) => sum + (cost[path] ?? 0) * values[i], 0)
      if (!Number.isFinite(value))
        throw badInput(
          `cost: expected a finite number, found ${quote(value)} at ${JSON.stringify(byPath(box, values))}`,
        )
      return value
    },
  }
}

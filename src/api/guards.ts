/** For callers without types. A function that is called in the wrong order has no result to hold a failure, so it throws. */
import { isGeometric } from '../../models/any-model.js'
import { isMapping } from '../../models/codecs/combinators.js'
import { badInput } from '../../models/failure.js'
import type { Estimator } from '../../sensitivity/core/estimator.js'

/** Built, as plain data, or still in its `Either`. */
const isModel = (value: unknown): boolean =>
  isMapping(value) &&
  (isGeometric(value) || (('claims' in value || 'lines' in value) && 'capital' in value) || '_tag' in value)

const isEstimator = (value: unknown): value is Estimator =>
  isMapping(value) && typeof value.sample === 'function' && typeof value.outputs === 'number'

export function asEstimator(name: string, given: Estimator): Estimator {
  if (isEstimator(given)) return given
  throw badInput(
    `${name}: expected an estimator. Make one with ruinEstimator or fromPath, and take it out of any Either`,
  )
}

/** The same function, which refuses its data in place of its options. */
export const optionsFirst = <F extends (...args: never[]) => unknown>(
  name: string,
  curried: F,
  data = 'model',
): F =>
  ((...args: never[]) => {
    const isClaims = (arg: unknown): boolean => data === 'claims' && arg !== undefined && !isMapping(arg)
    if (args.some((arg) => isModel(arg) || isEstimator(arg) || isClaims(arg)))
      throw badInput(
        `${name} takes its options first, and the ${data} in a call of its own: ${name}(…)(${data})`,
      )
    return curried(...args)
  }) as F

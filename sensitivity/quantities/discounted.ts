/** Expected discounted sums along a path: the deficit at ruin (after Gerber and Shiu), dividends, and injections of capital. */
import { isHeavy } from '../../models/laws/law.js'
import { levyVariance } from '../../models/levy/measure.js'
import {
  expectedLosses,
  isBounded,
  isRuinCertain,
  isRuinImpossible,
  lossRatio,
  type Model,
} from '../../models/model.js'
import type { Quantity } from './quantity.js'

const ofPath = { range: [0, Infinity], pays: () => NaN } satisfies Partial<Quantity>

const isForEver = (model: Model): boolean => !isBounded(model) && model.discount === 0

const hasNoVariance = ({ claimRate, claims, dynamics }: Model): boolean =>
  (claimRate > 0 && isHeavy(claims) && (claims.tailIndex ?? Infinity) <= 2) ||
  levyVariance(dynamics.levy) === Infinity

/** For ever and with a profit, ruin comes by a ladder height, whose mean needs the losses' variance. */
const whyInfinite = (model: Model, what: string): string | false =>
  (expectedLosses(model) === Infinity && `the mean loss is infinite, so ${what} infinite too`) ||
  (isForEver(model) &&
    model.dynamics.barrier === Infinity &&
    !model.dynamics.rule &&
    lossRatio(model) <= 1 &&
    hasNoVariance(model) &&
    `the losses have no variance, so with no discount and no horizon ${what} infinite`)

export const deficit: Quantity = {
  ...ofPath,
  name: 'deficit',
  accrual: 'deficit',
  symbol: 'the deficit',
  title: 'Expected discounted deficit at ruin',
  stopsAtRuin: true,
  whyNot: (model) => whyInfinite(model, 'the deficit is'),
}

export const dividends: Quantity = {
  ...ofPath,
  name: 'dividends',
  accrual: 'dividends',
  symbol: 'the dividends',
  title: 'Expected discounted dividends',
  stopsAtRuin: true,
  whyNot: (model) =>
    (model.dynamics.barrier === Infinity && 'dividends need a dividends.barrier') ||
    (isForEver(model) &&
      !isRuinCertain(model) &&
      'with no discount, no horizon and a ruin that may never come, the dividends are infinite'),
}

export const injections: Quantity = {
  ...ofPath,
  name: 'injections',
  accrual: 'injections',
  symbol: 'the injections',
  title: 'Expected discounted capital injections',
  stopsAtRuin: false,
  whyNot: (model) =>
    (isForEver(model) &&
      !isRuinImpossible(model) &&
      (model.dynamics.barrier < Infinity || lossRatio(model) >= 1) &&
      `with no discount, no horizon and ${model.dynamics.barrier < Infinity ? 'a dividend barrier' : 'no net profit'}, the injections never end, and are infinite`) ||
    whyInfinite(model, 'the injections are'),
}

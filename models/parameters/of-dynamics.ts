import type { PremiumSpec, SettlementSpec } from '../codecs/dynamics-spec.js'
import { between, type Parameter, positive } from './parameter.js'

/** Each of an ascending list lies between its neighbours. One that is pinned to 0 or to the top is structure. */
const ordered = (values: readonly number[], pathOf: (index: number) => string, top = Infinity): Parameter[] =>
  values
    .map((value, i) => between(values[i - 1] ?? 0, values[i + 1] ?? top, pathOf(i), value))
    .filter(({ low, value, high }) => low < value && value < high)

const rates = (key: string, knots: readonly { readonly rate: number }[]): Parameter[] =>
  knots.map(({ rate }, i) => positive(`premium.${key}.${i}.rate`, rate))

/** The premium's parameters as the spec spells them. `rate` is its rate in money. */
export function premiumParameters(spec: PremiumSpec, rate: number): Parameter[] {
  if (typeof spec === 'function') return []
  if (typeof spec === 'number') return [positive('premium', rate)]
  if ('loading' in spec)
    return [positive('premium', rate), between(-1, Infinity, 'premium.loading', spec.loading)]
  if ('rate' in spec)
    return [
      positive('premium.rate', rate),
      ...(spec.interest === undefined ? [] : [positive('premium.interest', spec.interest)]),
    ]
  return 'bands' in spec
    ? [
        ...rates('bands', spec.bands),
        ...ordered(
          spec.bands.map(({ from }) => from),
          (i) => `premium.bands.${i}.from`,
        ),
      ]
    : [
        ...rates('curve', spec.curve),
        ...ordered(
          spec.curve.map(({ reserve }) => reserve),
          (i) => `premium.curve.${i}.reserve`,
        ),
      ]
}

export function settlementParameters(spec: SettlementSpec | undefined): Parameter[] {
  if (spec === undefined || typeof spec === 'function') return []
  if (spec.pattern === 'exponential') return [positive('settlement.mean', spec.mean)]
  if (spec.pattern === 'linear') return [positive('settlement.duration', spec.duration)]
  return [
    ...ordered(spec.times, (i) => `settlement.times.${i}`),
    ...ordered(spec.paid, (i) => `settlement.paid.${i}`, 1),
  ]
}

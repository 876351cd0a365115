/** A share of the gross premium and a fixed amount in a unit of time, paid evenly. Interest on the reserve bears none. */
import type * as t from 'io-ts'
import { CLASSICAL } from '../capabilities.js'
import { checked, described, mapping, nonNegative, numberThat } from '../codecs/combinators.js'
import { badInput } from '../failure.js'
import { parameter } from '../parameter.js'
import { mapRates, ratesOf } from '../process/premium.js'
import { MONEY_PER_TIME, PURE } from '../units.js'
import { brief } from '../wording.js'
import type { Part } from './part.js'

const share = numberThat(
  'a share of at least 0 and below 1, which leaves some premium',
  (x) => x >= 0 && x < 1,
  { minimum: 0, exclusiveMaximum: 1 },
)

const ExpensesSpec = checked(mapping({}, { ratio: share, fixed: nonNegative }), ({ ratio, fixed }) =>
  (ratio ?? fixed) === undefined ? ['', 'give a ratio, a fixed amount, or both'] : undefined,
)

export const expenses: Part<t.TypeOf<typeof ExpensesSpec>> = {
  codec: described(ExpensesSpec, 'A share of the gross premium, and an amount in a unit of time.'),
  build: ({ ratio = 0, fixed = 0 }, { income, deductions }) => {
    const left = (1 - ratio) * Math.min(...ratesOf(income))
    if (fixed > 0 && fixed >= left)
      throw badInput(`expenses.fixed: ${brief(fixed)} leaves no premium; it must be below ${brief(left)}`)
    return {
      income: mapRates(income, (rate) => (1 - ratio) * rate - fixed),
      netShare: 1 - ratio,
      deductions: ratio + fixed > 0 ? [...deductions, 'expenses'] : deductions,
    }
  },
  keeps: () => CLASSICAL,
  entries: ({ ratio, fixed }, { gross, netShare }) => {
    const rates = ratesOf(gross.premium)
    const least = Math.min(...rates)
    return [
      ratio !== undefined &&
        parameter('expenses.ratio', ratio, PURE, {
          high: fixed ? 1 - fixed / least : 1,
          closed: 0,
          isSmoothAtZero: true,
          tangent: { premium: -rates[0] },
        }),
      fixed !== undefined &&
        parameter('expenses.fixed', fixed, MONEY_PER_TIME, {
          high: netShare * least,
          closed: 0,
          isSmoothAtZero: true,
          tangent: { premium: -1 },
        }),
    ].filter((one) => one !== false)
  },
  optional: ['expenses.ratio', 'expenses.fixed'],
}

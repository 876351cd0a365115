/** What a model's parts leave true of it. A method states which of these it requires. */
import type { Model } from './model.js'

/** Each with the words that a refusal uses for it. */
export const CAPABILITIES = {
  /** Any path of such a model can be followed by `follow`, through a `Flow`. */
  independentClaims:
    'claims alone, with no Lévy losses, dividend barrier, mixing, season, trend or yearly terms',
  noCalendar: 'ruin at any time, with no mixing, season, trend or yearly terms',
  poissonArrivals: 'Poisson arrivals, with no limit on their number',
  constantPremium: 'a constant premium',
  immediatePayment: 'claims that are paid at once',
  noNoise: 'no noise',
} as const

export type Capability = keyof typeof CAPABILITIES

/** But for any dividends, the reserve has a Laplace exponent. */
export const EXPONENT: readonly Capability[] = [
  'noCalendar',
  'poissonArrivals',
  'constantPremium',
  'immediatePayment',
]

/** The reserve is a Lévy process of claims and noise. */
export const LEVY: readonly Capability[] = ['independentClaims', ...EXPONENT]

/** Cramér and Lundberg's model. */
export const CLASSICAL: readonly Capability[] = [...LEVY, 'noNoise']

export const classicalBut = (lost: Capability): Capability[] => CLASSICAL.filter((kept) => kept !== lost)

export const has = (
  { capabilities }: Pick<Model, 'capabilities'>,
  ...wanted: readonly Capability[]
): boolean => wanted.every((capability) => capabilities.includes(capability))

export const isLevy = (model: Model): boolean => has(model, ...LEVY)

export const isClassical = (model: Model): boolean => has(model, ...CLASSICAL)

/** Why a model falls short of what is required, if it does. */
export function whyLacking(model: Model, required: readonly Capability[]): string | undefined {
  // A key of the calendar is the plainer reason.
  const named = required.map((one) =>
    one === 'independentClaims' && !has(model, 'noCalendar') ? 'noCalendar' : one,
  )
  const lacking = [...new Set(named)].filter((capability) => !has(model, capability))
  return lacking.length === 0
    ? undefined
    : `it needs ${lacking.map((name) => CAPABILITIES[name]).join('; and ')}`
}

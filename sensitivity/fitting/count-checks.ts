/** Whether the yearly numbers of claims look like those of the model that is fitted to them. */
import { logUpperGamma, normalTail } from '../../models/numerics/special.js'
import { significant } from '../../models/wording.js'
import { type CountFit, type CountTerms, fitCounts, sumOver, type Year } from './counts.js'

/** Of each test. It is strict, so that a warning is rarely chance. */
const LEVEL = 0.01
/** Two years cannot tell a trend from overdispersion. */
export const FEWEST_YEARS = 3
/** A year may fall short of 1 by a day, and by rounding. */
const WHOLE = 0.995
/** Counts this few standard deviations from their means are the means, but for rounding. */
const SAME = 1e-6

export const isWhole = ({ from, to }: Year): boolean => to - from > WHOLE

interface CountCheck {
  /** The factor on the Poisson variance of the estimates. It is 1 unless the counts are overdispersed with no mixing. */
  readonly dispersion: number
  readonly warnings: readonly string[]
}

const isUnlikely = (chiSquare: number, freedom: number): boolean =>
  logUpperGamma(freedom / 2, chiSquare / 2) < Math.log(LEVEL)

/** Pearson's χ² over the whole years, and the part of it that a straight line explains. `spell` names an option. */
export function checkCounts(
  all: readonly Year[],
  terms: CountTerms,
  spell: (option: string) => string,
): CountCheck {
  const years = terms.trend ? all : all.filter(isWhole)
  const [size, claims] = [years.length, sumOver(years, ({ count }) => count)]
  if (size < FEWEST_YEARS || claims === 0) return { dispersion: 1, warnings: [] }
  const { means, rate } = fitCounts(years, { trend: terms.trend })
  const centre = sumOver(years, ({ from }, k) => from * means[k]) / claims
  const squares = sumOver(years, ({ from }, k) => means[k] * (from - centre) ** 2)
  const slope = sumOver(years, ({ from, count }, k) => (count - means[k]) * (from - centre)) / squares
  const total = sumOver(years, ({ count }, k) => (count - means[k]) ** 2 / means[k])
  const [trend, freedom] = [slope ** 2 * squares, size - (terms.trend ? 2 : 1)]
  const dispersion = !terms.mixing && isUnlikely(total, freedom) ? total / freedom : 1
  const hasTrend = !terms.trend && isUnlikely(trend / Math.max(1, (total - trend) / (size - 2)), 1)
  const hasExposure = years.some(({ exposure }) => exposure !== 1)
  return {
    dispersion,
    warnings: [
      hasTrend &&
        `the yearly counts have a trend: ${hasExposure ? "at the last year's exposure " : ''}they ${slope > 0 ? 'rise' : 'fall'} by ${significant(Math.abs(slope * rate), 2)} a year around a mean of ${significant(rate, 3)}. The model uses the mean; ${spell('trend')} fits the trend${hasExposure ? '' : `, and ${spell('exposure')} allows for a portfolio that changed in size`}`,
      dispersion > 1 &&
        `the yearly counts are overdispersed: their variance is ${significant(dispersion, 2)} times a Poisson count's. The error of the claim rate allows for it; the model does not, and may understate ruin. ${spell('mixing')} puts it in the model`,
    ].filter((warning) => warning !== false),
  }
}

/** Each year's departure from its mean, scaled so that their squares add up to 1. */
export function residualsOf(years: readonly Year[], { means, variance }: CountFit): number[] {
  const raw = years.map(
    ({ count }, k) => (count - means[k]) / Math.sqrt(means[k] * (1 + variance * means[k])),
  )
  const length = Math.hypot(...raw)
  return raw.map((residual) => (length > SAME ? residual / length : 0))
}

/** Whether the lines have their bad years together, by the sum of the correlations of all pairs. */
export function moveTogether(residuals: readonly (readonly number[])[]): boolean {
  const [pairs, [first]] = [(residuals.length * (residuals.length - 1)) / 2, residuals]
  if (pairs === 0 || first.length < FEWEST_YEARS) return false
  const products = sumOver(
    first,
    (_, k) => sumOver(residuals, (line) => line[k]) ** 2 - sumOver(residuals, (line) => line[k] ** 2),
  )
  return normalTail(products / 2 / Math.sqrt(pairs / (first.length - 1))) < LEVEL
}

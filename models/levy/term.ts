/**
 * The Lévy losses' term of the Laplace exponent. With w = z/β, it is −mean × z + C Γ(2 − α) β^α g(w), where
 * g(w) = ((1 + w)^α − 1 − αw)/(α(α − 1)), which is w − log(1 + w) at α = 0. With no tempering it is C Γ(−α) z^α.
 */
import {
  type Complex,
  complex,
  exp,
  expm1,
  log1p,
  minus,
  over,
  plus,
  scale,
  size,
  times,
  ZERO,
} from '../numerics/complex.js'
import { logGamma } from '../numerics/special.js'
import { type Remainder, sumOfTerms, type Term, type Weighted } from '../transforms/term.js'
import { type Levy, levyMean } from './measure.js'

/** Within this size of w, so many terms of its series give g. */
const [NEAR, TERMS] = [0.25, 28]
/** A parameter's step in a central difference, as a share of its scale. */
const STEP = 2 ** -16

/** g(w)/w and its derivative. */
function reduced(index: number, w: Complex): readonly [Complex, Complex] {
  if (size(w) < NEAR) {
    let [value, slope, power, coefficient] = [ZERO, ZERO, complex(1), 0.5]
    for (let k = 2; k < TERMS; coefficient *= (index - k) / ++k) {
      slope = plus(slope, scale(power, (k - 1) * coefficient))
      power = times(power, w)
      value = plus(value, scale(power, coefficient))
    }
    return [value, slope]
  }
  const log = log1p(w)
  const risen = (power: number): Complex => (power === 0 ? log : scale(expm1(scale(log, power)), 1 / power))
  const value = over(scale(minus(risen(index), w), 1 / (index - 1)), w)
  return [value, over(minus(risen(index - 1), value), w)]
}

export function levyTerm(levy: Levy): Term {
  const { intensity, index, tempering } = levy
  const weight = intensity * Math.exp(logGamma(2 - index))
  const tempered = (z: Complex): Remainder => {
    const [value, slope] = reduced(index, scale(z, 1 / tempering))
    const factor = weight * tempering ** (index - 1)
    return { value: scale(value, factor), slope: scale(slope, factor / tempering), work: 1 }
  }
  const stable = (z: Complex): Remainder => {
    const power = exp(scale(complex(Math.log(size(z)), Math.atan2(z.im, z.re)), index - 1))
    const value = scale(power, weight / (index * (index - 1)))
    return { value, slope: over(scale(value, index - 1), z), work: 1 }
  }
  const mean = levyMean(levy)
  const [drift, atZero] = mean < Infinity ? [-mean, 0] : [0, -Infinity]
  const on = { drift, turnover: -drift, atZero: () => atZero, at: tempering > 0 ? tempered : stable }
  return { tiltLimit: tempering, spans: () => [], on: () => on }
}

/** The term's derivative by the index or the tempering, by a central difference. */
function termBy(levy: Levy, key: 'index' | 'tempering'): Term {
  const { index, tempering } = levy
  const step =
    STEP * (key === 'index' ? Math.min(Math.abs(1 - index), 2 - index, tempering > 0 ? 1 : index) : tempering)
  const sides = sumOfTerms(
    [-1, 1].map((side) => [side / (2 * step), levyTerm({ ...levy, [key]: levy[key] + side * step })]),
  )
  // The drifts are closed forms, whose rounding the step does not make as large as a tail's error.
  const on = sides.on(0)
  return { ...sides, on: () => ({ ...on, turnover: Math.abs(on.drift), atZero: () => 0 }) }
}

/** The term's derivative, as its parameters move at these speeds. */
export const levyTangentTerms = (levy: Levy, speeds: Partial<Levy>): Weighted[] => [
  [(speeds.intensity ?? 0) / levy.intensity, levyTerm(levy)],
  ...(['index', 'tempering'] as const).flatMap((key): Weighted[] =>
    speeds[key] ? [[speeds[key], termBy(levy, key)]] : [],
  ),
]

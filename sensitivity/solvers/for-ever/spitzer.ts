/**
 * ψ with no horizon under renewal arrivals: the tail of the maximum of a random walk, whose step is a claim less the premium of
 * a wait. On a lattice, Spitzer's identity splits log(1 − φ(z)) by the sign of its powers, and the positive ones give the
 * maximum's generating function (Grübel). The zero at z = 1 is divided out first, which leaves the steps' tails.
 */
import FFT from 'fft.js'
import type { Law } from '../../../models/laws/law.js'
import { layerMean } from '../../../models/laws/layer.js'
import { scaled } from '../../../models/laws/scaled.js'
import type { Model } from '../../../models/model.js'
import type { Bounded } from '../../core/method.js'
import { refined } from './refinement.js'

/** At level 0 the step is at most this share of a mean claim, and the capital holds at least this many. */
const [OF_A_CLAIM, FEWEST_STEPS] = [1, 4]
/** The tails are followed to this many times the capital, or the walk's own scale, and the lattice is this many times as long. */
const [REACH, ROOM] = [8, 8]
/** About a second's work. */
const MOST_POINTS = 2 ** 20

/** The spectrum of a law's tail on the lattice. Each cell keeps its mean, and the last ends at `end`. */
function tailSpectrum(fft: FFT, law: Law, step: number, cells: number, end: number): Float64Array {
  const [tails, spectrum] = [new Float64Array(fft.size), new Float64Array(2 * fft.size)]
  for (let k = 0; k <= cells; k++)
    tails[k] = layerMean(law, k * step, k < cells ? (k + 1) * step : end) / step
  fft.realTransform(spectrum, tails)
  return spectrum
}

/** P(maximum > k steps), for k up to `count`. */
function tailsOfMaximum(claims: Law, earned: Law, step: number, points: number, count: number): number[] {
  const fft = new FFT(points)
  const cells = points / ROOM
  const end = (cells + 1) * step
  const ofClaims = tailSpectrum(fft, claims, step, cells, end)
  const ofWaits = tailSpectrum(fft, earned, step, cells, Infinity)
  const [spectrum, series] = [ofClaims, new Float64Array(2 * points)]
  let phase = 0
  for (let j = 0; j <= points; j += 2) {
    const [cos, sin] = [Math.cos((Math.PI * j) / points), Math.sin((Math.PI * j) / points)]
    // With z = cos − i sin, T the claims' tail and W that of the waits at 1/z: W/z − T(1 − (1 − 1/z)W).
    const [wRe, wIm] = [ofWaits[j], -ofWaits[j + 1]]
    const [vRe, vIm] = [cos * wRe - sin * wIm, cos * wIm + sin * wRe]
    const [pRe, pIm] = [1 - wRe + vRe, vIm - wIm]
    const re = vRe - (ofClaims[j] * pRe - ofClaims[j + 1] * pIm)
    const im = vIm - (ofClaims[j] * pIm + ofClaims[j + 1] * pRe)
    // Times z, which leaves no winding about 0.
    const [x, y] = [cos * re + sin * im, cos * im - sin * re]
    const turn = Math.atan2(y, x) - phase
    spectrum[j] = Math.log(Math.hypot(x, y))
    spectrum[j + 1] = phase += turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI))
  }
  if (Math.abs(phase) > 1) return []
  fft.completeSpectrum(spectrum)
  fft.inverseTransform(series, spectrum)
  // The generating function is exp(Σ cₖ(zᵏ − 1)), a compound Poisson law whose low terms need only the low cₖ.
  // The claims' tail beyond the lattice adds only far terms, whose sum is known from what it takes off the margin.
  let whole = Math.log1p(claims.stopLoss(end) / (earned.mean - claims.mean))
  for (let k = 1; k < points / 2; k++) whole -= series[2 * k]
  return tailsOfCompound(
    Float64Array.from({ length: count + 1 }, (_, k) => (k === 0 ? whole : series[2 * k])),
  )
}

/** The damping of the FFT that exponentiates, which is this many times as long as its terms. */
const [DAMPING, LONGER] = [30, 4]

/** The tail of the law whose generating function is exp(−Σ aₖzᵏ). */
function tailsOfCompound(terms: Float64Array): number[] {
  const fft = new FFT(2 ** Math.ceil(Math.log2(LONGER * terms.length)))
  const damping = (k: number): number => Math.exp((-DAMPING * k) / fft.size)
  const [damped, spectrum, masses] = [1, 2, 2].map((times) => new Float64Array(times * fft.size))
  terms.forEach((term, k) => (damped[k] = -term * damping(k)))
  fft.realTransform(spectrum, damped)
  for (let j = 0; j <= fft.size; j += 2) {
    const [radius, angle] = [Math.exp(spectrum[j]), spectrum[j + 1]]
    ;[spectrum[j], spectrum[j + 1]] = [radius * Math.cos(angle), radius * Math.sin(angle)]
  }
  fft.completeSpectrum(spectrum)
  fft.inverseTransform(masses, spectrum)
  let beyond = 1
  return Array.from(terms, (_, k) => (beyond -= masses[2 * k] / damping(k)))
}

/** What rounding leaves in ψ. */
const ROUNDING = 1e-11

/** For a constant premium above the expected claims, which are paid at once. */
export function spitzerRuin({ claims, capital, premium }: Model, waits: Law, relError: number): Bounded {
  const earned = scaled(waits, premium)
  const reach = REACH * Math.max(capital, earned.mean ** 2 / (earned.mean - claims.mean))
  const first = Math.min(
    OF_A_CLAIM * claims.mean,
    Math.max(capital / FEWEST_STEPS, claims.mean / FEWEST_STEPS),
  )
  const at = (step: number, points: number): number => {
    // A maximum above k steps stands for one above k + ½.
    const place = capital / step - 0.5
    const from = Math.max(0, Math.round(place) - 1)
    const [a, b, c] = tailsOfMaximum(claims, earned, step, points, from + 2).slice(from)
    return a + (place - from) * (b - a + ((place - from - 1) * (a - 2 * b + c)) / 2)
  }
  const least = 2 ** Math.ceil(Math.log2((ROOM * reach) / first))
  // The lattice is lengthened until that moves ψ little, and the last change bounds what is left.
  let [points, coarse, moved] = [least, least <= MOST_POINTS ? at(first, least) : NaN, Infinity]
  while (!(moved <= (relError / 8) * coarse) && points < MOST_POINTS / 8) {
    const longer = at(first, (points *= 2))
    ;[coarse, moved] = [longer, Math.abs(longer - coarse)]
  }
  // The waits' far tail sits in one cell, and from this power on its multiples wrap round the lattice.
  const lump = earned.stopLoss((first * points) / ROOM)
  const wrapped = (lump / Math.max(0, earned.mean - claims.mean - lump)) ** (ROOM / 2)
  return refined(
    (level) =>
      points * 2 ** level > MOST_POINTS
        ? undefined
        : [
            level === 0 ? coarse : at(first / 2 ** level, points * 2 ** level),
            2 * moved + wrapped + ROUNDING,
          ],
    (psi) => relError * psi,
  )
}

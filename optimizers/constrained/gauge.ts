/** The search works on a gauge G that rises with the quantity, and on which the problem is nearly convex and separable. */
import { type Estimand, isProbability } from '../problem.js'
import { isSigned } from '../scale.js'

export interface Gauge {
  at(value: number): number
  /** What slopes and errors are measured in, and how many of that make one unit of G. */
  unit(value: number): number
  span(value: number): number
  /** −G″/G′². */
  bend(value: number): number
  /** Whether an estimate says enough about the way down. */
  isUseful(value: number, standardError: number): boolean
}

/** Closer to 1 than this, a probability is flat. */
const FLAT = 0.999

const logarithm: Gauge = {
  at: Math.log,
  unit: (value) => value,
  span: () => 1,
  bend: () => 1,
  isUseful: (value, error) => value > 1e-290 && error < value,
}

/** −log(−log ψ). Where ψ ≈ e^{−wu} it is −log w − log u, and it has no bound as ruin becomes certain. */
const logLog: Gauge = {
  at: (psi) => -Math.log(-Math.log(psi)),
  unit: (psi) => psi,
  span: (psi) => -Math.log(psi),
  bend: (psi) => -Math.log(psi) - 1,
  isUseful: (psi, error) => psi < FLAT && logarithm.isUseful(psi, error),
}

const linear = (size: number): Gauge => ({
  at: (value) => value / size,
  unit: () => size,
  span: () => 1,
  bend: () => 0,
  isUseful: () => true,
})

/** A signed quantity is taken in units of its usual size. */
export const gaugeFor = async (quantity: Estimand, usualSize: () => Promise<number>): Promise<Gauge> =>
  isSigned(quantity) ? linear((await usualSize()) || 1) : isProbability(quantity) ? logLog : logarithm

/**
 * ψ with no horizon under a premium rule b(x) (after Harrison and Resnick). The chance of survival has a slope g for which
 *
 *   (σ²/2) g′(x) + b(x) g(x) = λ P(Z > x) φ(0) + λ ∫₀ˣ P(Z > x − y) g(y) dy,
 *
 * and ψ(u) is the share of φ(0) + ∫g that lies beyond u. With noise φ(0) = 0. Here g is linear between nodes whose gaps grow
 * geometrically after each place where it jumps, so that they reach far into a heavy tail.
 */
import { type Law, tail } from '../../../models/laws/law.js'
import { typicalClaim } from '../../../models/laws/quantiles.js'
import type { Model } from '../../../models/model.js'
import { integrate } from '../../../models/numerics/quadrature.js'
import { ruleOf } from '../../../models/process/dynamics.js'
import type { Bounded } from '../../core/method.js'
import { refined } from './refinement.js'

/** At level 0, a gap is this share of the distance from the last jump, plus a first length. */
const GROWTH = 0.4
/** That length, as a share of the claims' scale. */
const FIRST = 0.1
/** The nodes reach this many times the model's own sizes. Beyond, g is taken for a power, to this share of what it adds. */
const [FAR, OF_THE_REST] = [1e10, 0.01]
/** About a second's work. */
const MOST_NODES = 3500
/** A cell within this many widths of a node has its weights integrated. */
const NEAR = 4
/** The sizes with an atom at least this likely are places where g jumps. */
const ATOM = 0.01
/** A jump lies between two nodes this close, as a share of its place. */
const HAIR = 1e-11

/** ∫₀ᵗ P(Z > y) dy and ∫₀ᵗ y P(Z > y) dy. */
function integralsOf(law: Law, unit: number): (t: number) => readonly [number, number] {
  const breaks = [...new Set(law.breaks)]
  const between = (from: number, to: number): number[] => {
    const knots = [from, ...breaks.filter((x) => from < x && x < to).sort((a, b) => a - b), to]
    return [0, 1].map((power) => integrate((y) => y ** power * tail(law, y), knots))
  }
  const octaves = [between(0, unit)]
  return (t) => {
    const k = Math.floor(Math.log2(t / unit))
    while (octaves.length <= k) {
      const last = octaves.length - 1
      octaves.push(
        between(unit * 2 ** last, unit * 2 ** (last + 1)).map((part, n) => octaves[last][n] + part),
      )
    }
    const [whole, rest] = k < 0 ? [[0, 0], between(0, t)] : [octaves[k], between(unit * 2 ** k, t)]
    return [whole[0] + rest[0], whole[1] + rest[1]]
  }
}

function nodesOf(model: Model, first: number, level: number): number[] {
  const { capital, claims } = model
  const rule = ruleOf(model)
  const steps = (rule.segments ?? [])
    .map(({ from }) => from)
    .filter((x) => Math.abs(rule.at(x) / rule.at(x * (1 - HAIR)) - 1) > 1e-6)
  const jumps = [0, ...steps, ...claims.breaks.filter((x) => claims.mass(x) >= ATOM)]
  const far = FAR * Math.max(capital, typicalClaim(claims), ...jumps)
  const places = [...new Set([...jumps, capital, far])].sort((a, b) => a - b)
  const nodes = [0]
  places.slice(1).forEach((to, k) => {
    const origin = Math.max(...jumps.filter((x) => x <= places[k])) - first
    const span = Math.log((to - origin) / (places[k] - origin))
    const count = Math.ceil(span / GROWTH) * 2 ** level
    for (let n = 1; n < count; n++) nodes.push(origin + (places[k] - origin) * Math.exp((span * n) / count))
    nodes.push(...(jumps.includes(to) ? [to * (1 - HAIR), to] : [to]))
  })
  return nodes
}

/** The weights of g at the nodes up to i in the integral at node i, into `weights`. */
function weigh(
  law: Law,
  integrals: ReturnType<typeof integralsOf>,
  nodes: readonly number[],
  i: number,
  weights: Float64Array,
): void {
  weights.fill(0, 0, i + 1)
  let [inner, excess] = [[0, 0] as readonly number[], NaN]
  for (let j = i; j > 0; j--) {
    const [near, far] = [nodes[i] - nodes[j], nodes[i] - nodes[j - 1]]
    const width = nodes[j] - nodes[j - 1]
    let mass: number
    let outer = 0.5
    if (near < NEAR * width && inner.length > 0) {
      const ends = integrals(far)
      mass = ends[0] - inner[0]
      outer = Math.min(0.5, Math.max(0, (ends[1] - inner[1] - near * mass) / (width * mass) || 0))
      inner = ends
    } else if (law.mean < Infinity && width > 1e-5 * far) {
      mass = (Number.isNaN(excess) ? law.stopLoss(near) : excess) - (excess = law.stopLoss(far))
      inner = []
    } else {
      mass = width * tail(law, near + width / 2)
      excess = NaN
      // The cell within a jump is too thin to end the near ones.
      if (width > 2 * HAIR * nodes[j]) inner = []
    }
    weights[j] += mass * (1 - outer)
    weights[j - 1] += mass * outer
  }
}

function solvedOn(
  model: Model,
  nodes: readonly number[],
  integrals: ReturnType<typeof integralsOf>,
): readonly [number, number] {
  const { claims, claimRate, capital, dynamics } = model
  const [rule, diffusion, last] = [ruleOf(model), dynamics.volatility ** 2 / 2, nodes.length - 1]
  const atZero = Number(diffusion === 0)
  const [slopes, weights] = [nodes.map(() => 0), new Float64Array(nodes.length)]
  slopes[0] = diffusion > 0 ? 1 : (claimRate * tail(claims, 0)) / rule.at(0)
  for (let i = 1; i <= last; i++) {
    weigh(claims, integrals, nodes, i, weights)
    let sum = atZero * tail(claims, nodes[i])
    for (let j = 0; j < i; j++) sum += weights[j] * slopes[j]
    // g′ by the backward difference of second order, or of the first just after a jump.
    const width = nodes[i] - nodes[i - 1]
    const ratio =
      i > 1 && width < NEAR * (nodes[i - 1] - nodes[i - 2]) ? width / (nodes[i - 1] - nodes[i - 2]) : 0
    const before = (1 + ratio) * slopes[i - 1] - (ratio && (ratio * ratio * slopes[i - 2]) / (1 + ratio))
    const divisor =
      rule.at(nodes[i]) - claimRate * weights[i] + (diffusion * (1 + 2 * ratio)) / ((1 + ratio) * width)
    slopes[i] = divisor > 0 ? (claimRate * sum + (diffusion * before) / width) / divisor : NaN
  }
  const power = Math.log(slopes[last - 1] / slopes[last]) / Math.log(nodes[last] / nodes[last - 1])
  const rest =
    slopes[last] > 0 ? (power > 1 ? (slopes[last] * nodes[last]) / (power - 1) : NaN) : slopes[last]
  let [below, beyond] = [atZero, rest]
  for (let i = 1; i <= last; i++) {
    const area = ((nodes[i] - nodes[i - 1]) * (slopes[i] + slopes[i - 1])) / 2
    if (nodes[i] <= capital) below += area
    else beyond += area
  }
  return [beyond / (below + beyond), (OF_THE_REST * rest) / (below + beyond)]
}

/** For Poisson claims that are paid at once, where ruin is not certain. */
export function volterraRuin(model: Model, relError: number): Bounded {
  const scale = typicalClaim(model.claims)
  const layer = model.dynamics.volatility ** 2 / 2 / model.premium || Infinity
  const integrals = integralsOf(model.claims, scale / 1024)
  return refined((level) => {
    const nodes = nodesOf(model, Math.min(FIRST * scale, layer), level)
    return nodes.length <= MOST_NODES ? solvedOn(model, nodes, integrals) : undefined
  }, relError)
}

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
import { expectedClaims, isRuinCertain, type Model } from '../../../models/model.js'
import { integrate } from '../../../models/numerics/quadrature.js'
import { moved } from '../../../models/parameters.js'
import { ruleOf } from '../../../models/process/dynamics.js'
import { reachOf } from '../../../models/tangent.js'
import type { Bounded } from '../../core/method.js'
import type { Derivative } from '../../core/question.js'
import { refined } from './refinement.js'

/** At level 0, a gap is this share of the distance from the last jump, plus a first length. */
const GROWTH = 0.4
/** That length, as a share of the claims' scale. */
const FIRST = 0.1
/** The nodes reach this many times the model's own sizes. What g adds beyond them is known to this share. */
const [FAR, OF_THE_REST] = [1e10, 0.01]
/** About a second's work. */
const MOST_NODES = 3500
/** A cell within this many widths of a node has its weights integrated. */
const NEAR = 4
/** The sizes with an atom at least this likely are places where g jumps. */
const ATOM = 0.01
/** A jump lies between two nodes this close, as a share of its place. */
const HAIR = 1e-11
/** A parameter's step in a central difference, as a share of its reach. */
const STEP = 1e-4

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

/** From one place that must be a node to the next. Its gaps are in proportion to the distance from `origin`. */
interface Stretch {
  readonly origin: number
  readonly from: number
  readonly to: number
  readonly endsInJump: boolean
}

const spanOf = ({ origin, from, to }: Stretch): number => Math.log((to - origin) / (from - origin))

function stretchesOf(model: Model): Stretch[] {
  const { capital, claims } = model
  const rule = ruleOf(model)
  const layer = model.dynamics.volatility ** 2 / 2 / model.premium || Infinity
  const first = Math.min(FIRST * typicalClaim(claims), layer)
  const steps = (rule.segments ?? [])
    .map(({ from }) => from)
    .filter((x) => Math.abs(rule.at(x) / rule.at(x * (1 - HAIR)) - 1) > 1e-6)
  const jumps = [0, ...steps, ...claims.breaks.filter((x) => claims.mass(x) >= ATOM)]
  const far = FAR * Math.max(capital, typicalClaim(claims), ...jumps)
  const places = [...new Set([...jumps, capital, far])].sort((a, b) => a - b)
  return places.slice(1).map((to, k) => ({
    origin: Math.max(...jumps.filter((x) => x <= places[k])) - first,
    from: places[k],
    to,
    endsInJump: jumps.includes(to),
  }))
}

/** Each stretch has as many nodes as its like, so that neighbouring models share their error. */
function nodesOf(stretches: readonly Stretch[], likes: readonly Stretch[], level: number): number[] {
  const nodes = [0]
  stretches.forEach((stretch, k) => {
    const { origin, from, to, endsInJump } = stretch
    const count =
      Math.ceil(spanOf(likes.length === stretches.length ? likes[k] : stretch) / GROWTH) * 2 ** level
    for (let n = 1; n < count; n++)
      nodes.push(origin + (from - origin) * Math.exp((spanOf(stretch) * n) / count))
    nodes.push(...(endsInJump ? [to * (1 - HAIR), to] : [to]))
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
  let [below, beyond] = [atZero, 0]
  for (let i = 1; i <= last; i++) {
    const area = ((nodes[i] - nodes[i - 1]) * (slopes[i] + slopes[i - 1])) / 2
    if (nodes[i] <= capital) below += area
    else beyond += area
  }
  const power = Math.log(slopes[last - 1] / slopes[last]) / Math.log(nodes[last] / nodes[last - 1])
  const asPower =
    slopes[last] > 0 ? (power > 1 ? (slopes[last] * nodes[last]) / (power - 1) : NaN) : slopes[last]
  // So far out, ruin takes one claim. Where the premium levels off, that gives the rest even if it is most of the whole.
  const isLevel = rule.eventual < Infinity
  const rest = isLevel
    ? ((below + beyond) * claimRate * claims.stopLoss(nodes[last])) / (rule.eventual - expectedClaims(model))
    : asPower
  const whole = below + beyond + rest
  // A power misjudges the rest by about that one's own share of the whole.
  return [(beyond + rest) / whole, (OF_THE_REST + (isLevel ? 0 : rest / whole)) * (rest / whole)]
}

/** ψ at each level, with as many nodes as `like` has. */
function levelsOf(model: Model, like = model): (level: number) => readonly [number, number] | undefined {
  const integrals = integralsOf(model.claims, typicalClaim(model.claims) / 1024)
  const [stretches, likes] = [model, like].map(stretchesOf)
  return (level) => {
    const nodes = nodesOf(stretches, likes, level)
    return nodes.length <= MOST_NODES ? solvedOn(model, nodes, integrals) : undefined
  }
}

/** For Poisson claims that are paid at once, where ruin is not certain. */
export const volterraRuin = (model: Model, relError: number): Bounded =>
  refined(levelsOf(model), (psi) => relError * psi)

/** The limit of central differences on matching nodes, or undefined at an end of the parameter's range. */
export function volterraSlope(
  model: Model,
  { parameter }: Derivative,
  tolerance: (slope: number) => number,
): Bounded | undefined {
  const { path, value, low, high } = parameter
  const reach = reachOf(model, parameter)
  const step = STEP * reach
  if (!(step > 0 && low < value - step && value + step < high)) return undefined
  const sides = [-1, 0, 1].map((side) => moved(model, path, value + side * step))
  if (sides.some((side) => !side.dynamics.rule || isRuinCertain(side))) return undefined
  const levels = sides.map((side) => levelsOf(side, model))
  return refined(
    (level) => {
      const [below, centre, above] = levels.map((at) => at(level))
      if (!below || !centre || !above) return undefined
      // The bend reaches the slopes on both sides, so it covers a kink as well as the step.
      const bend = Math.abs(above[0] - 2 * centre[0] + below[0])
      const hidden = (bend + Math.abs(above[1] - below[1])) / (2 * step) + centre[1] / reach
      return [(above[0] - below[0]) / (2 * step), hidden]
    },
    tolerance,
    [-Number.MAX_VALUE, Number.MAX_VALUE],
  )
}

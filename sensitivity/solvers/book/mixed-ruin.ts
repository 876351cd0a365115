/** ψ under one draw of one mixing factor: the mean over that factor of a Lévy model's ψ, by the trapezoid rule in its logarithm. */
import { linesOf } from '../../../models/book.js'
import type { Model } from '../../../models/model.js'
import type { Mixing } from '../../../models/parts/calendar.js'
import { type Bounded, halfWidth } from '../../core/method.js'
import { asLevy, solveLevy } from '../nearest.js'
import { BRIEF, type Effort } from '../transform/inversion.js'

const MOST_HALVINGS = 10
/** A node is not solved where its neighbours' ψ holds it to this share of the error. */
const OF_THE_ERROR = 1 / 64
/** The factor's density is followed down to e to this power. */
const FAINTEST = -45
/** From this error up, as in a search for a root, each node starts on fewer terms. */
const LOOSE = 0.02
const FOR_LOOSE: Effort = { ...BRIEF, aim: 1e-3, terms: 20 }

/** The factor, where it is the only way in which the model's claims follow the calendar. */
export function onlyFactorOf(model: Model): Mixing | undefined {
  const lines = linesOf(model)
  const isSteady = lines.every(
    ({ season, trend }) =>
      season.every((weight) => weight === 1) && Object.values(trend).every((force) => force === 0),
  )
  const factors = [model.calendar, ...lines].flatMap(({ mixing }) => mixing ?? [])
  const isCommon = factors.length === 1 && (model.calendar.mixing !== undefined || lines.length === 1)
  return isSteady && isCommon && (factors[0].persistent || model.horizon <= 1) ? factors[0] : undefined
}

interface Node {
  readonly z: number
  psi?: Bounded
}

export function mixedRuin(model: Model, { cv }: Mixing, relError: number): Bounded {
  const weightOf = ({ z }: Node): number => Math.exp((z - Math.expm1(z)) / (cv * cv))
  let step = Math.min(cv, 0.5)
  let nodes: Node[] = [{ z: 0 }]
  while (weightOf(nodes[0]) > Math.exp(FAINTEST)) nodes.unshift({ z: nodes[0].z - step })
  for (let z = step; weightOf({ z: z - step }) > Math.exp(2 * FAINTEST); z += step) nodes.push({ z })

  /** ψ rises with the factor, so solved nodes bound those between them. The least certain is solved until all are certain enough. */
  const mean = (): Bounded => {
    const weights = nodes.map(weightOf)
    const whole = weights.reduce((a, b) => a + b)
    for (;;) {
      let [below, above] = [0, 1]
      const lows = nodes.map(({ psi }) => (below = psi?.low ?? below))
      const highs = nodes
        .toReversed()
        .map(({ psi }) => (above = psi?.high ?? above))
        .reverse()
      const average = (of: (k: number) => number): number =>
        weights.reduce((sum, weight, k) => sum + weight * of(k), 0) / whole
      const doubts = nodes.map(({ psi }, k) => (psi ? 0 : (weights[k] * (highs[k] - lows[k])) / whole))
      const [low, high, most] = [average((k) => lows[k]), average((k) => highs[k]), Math.max(...doubts)]
      if (most <= OF_THE_ERROR * relError * high * (step / Math.min(cv, 0.5)))
        return { value: average((k) => nodes[k].psi?.value ?? (lows[k] + highs[k]) / 2), low, high }
      // The middle of the stretch that holds the most doubtful node halves that stretch.
      let [from, to] = [doubts.indexOf(most), doubts.indexOf(most)]
      while (doubts[from - 1] > most / 1e4) from--
      while (doubts[to + 1] > most / 1e4) to++
      const node = nodes[(from + to) >> 1]
      node.psi = solveLevy(
        asLevy(model, { claimRate: model.claimRate * Math.exp(node.z) }),
        relError / 4,
        relError >= LOOSE ? FOR_LOOSE : BRIEF,
      )[0]
    }
  }

  for (let [halvings, before] = [1, mean()]; ; halvings++) {
    step /= 2
    nodes = nodes.flatMap((node) => [node, { z: node.z + step }])
    const now = mean()
    // The rule's error is at least squared by a halving, once it is small. Only half of that gain is counted on.
    const gap = Math.abs(now.value - before.value)
    const error = gap * Math.min(1, 2 * Math.sqrt(gap / now.value) || 1)
    if (error <= Math.max((relError * now.value) / 2, halfWidth(now)) || halvings === MOST_HALVINGS)
      return { value: now.value, low: Math.max(0, now.low - error), high: Math.min(1, now.high + error) }
    before = now
  }
}

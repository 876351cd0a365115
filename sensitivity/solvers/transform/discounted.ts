/**
 * Discounted quantities of a Lévy reserve, from its scale function W, whose transform is 1/(k(s) − q). With r the remainder of
 * k(z)/z and Φ the root of k = q, the discounted chance of ruin and the deficit have the transforms
 *
 *   (r(s) − r(Φ))/(k(s) − q)   and   (r(Φ)/Φ − r(s)/s)/(k(s) − q).
 *
 * Injections are the deficit, and then those from 0, which are r(Φ)/q. Under a barrier b the dividends are W(u)/W′(b), and any
 * other g loses g′(b) times them (Gerber, Lin and Yang); injections, which go on, take Z = 1 + q∫W for W (Avram, Palmowski and
 * Pistorius). W grows like e^{Φx}, so that part is kept in closed form. Up to a horizon, the transform by p in time is the value
 * at q = discount + p, over p.
 */
import { exponentOf } from '../../../models/exponent.js'
import { secondMoment } from '../../../models/laws/moments.js'
import { typicalClaim } from '../../../models/laws/quantiles.js'
import { levyVariance } from '../../../models/levy/measure.js'
import { hasNoise, type Model } from '../../../models/model.js'
import {
  type Complex,
  complex,
  exp,
  minus,
  over,
  plus,
  scale,
  times,
  ZERO,
} from '../../../models/numerics/complex.js'
import { taper } from '../../../models/transforms/taper.js'
import type { TermOn } from '../../../models/transforms/term.js'
import type { Bounded } from '../../core/method.js'
import type { Accrual } from '../../quantities/quantity.js'
import {
  abscissaOf,
  capitalContour,
  type Contour,
  horizonContour,
  type Line,
  noCapital,
  type Node,
} from './contour.js'
import { belowRoots, FAR } from './evaluation.js'
import { half, whole, type Window } from './filter.js'
import { peaksOf } from './ripples.js'
import { exponentSlope, rootFrom } from './root.js'

const OVERSAMPLING = 2
/** The terms grow by half at each level, and the damping changes by 1, so that two levels share neither truncation nor aliases. */
const [FIRST_TERMS, FIRST_DAMPING, MOST_DAMPING] = [60, 23, 27]
/** About a second's work, in pairs of nodes. */
const MOST_PAIRS = 4e6
/** A series that converges like 1/n has an error of this many times its last change. */
const CAUTION = 4
/** The share of a value that the laws' own formulas may move it by. */
const INHERENT = 2e-9
/** A ripple is resolved at this many times its frequency. */
const RESOLVING = 3

/** q and its root. `slope` is Φ′(q), and `perRoot` is r(Φ)/Φ. */
interface Root {
  readonly q: Complex
  readonly z: Complex
  readonly remainder: Complex
  readonly slope: Complex
  readonly perRoot: Complex
}

/** At one reserve, or their slopes there: the chance of ruin, the deficit, and e^{Φx}Φ′ − W. */
type Parts = Readonly<Record<'ruin' | 'deficit' | 'rest', Complex>>

const ONE = complex(1)

function partsOn({ nodes, re, im }: Window, atZero: number, root: Root, isSlope: boolean): Parts {
  let [ruin, deficit, rest] = [ZERO, ZERO, ZERO]
  nodes.forEach(({ z, exponent, remainder }, j) => {
    const weight = isSlope ? times(complex(re[j], im[j]), z) : complex(re[j], im[j])
    const [own, scaled] = [
      complex(remainder.re - atZero, remainder.im),
      over(weight, minus(exponent, root.q)),
    ]
    ruin = plus(ruin, times(scaled, minus(own, root.remainder)))
    deficit = plus(deficit, times(scaled, minus(root.perRoot, over(own, z))))
    rest = plus(rest, minus(times(weight, over(root.slope, minus(z, root.z))), scaled))
  })
  return { ruin, deficit, rest }
}

/** r′(0). */
const halfVariance = ({ claimRate, claims, dynamics }: Model): number =>
  ((claimRate && claimRate * secondMoment(claims)) + dynamics.volatility ** 2 + levyVariance(dynamics.levy)) /
  2

function rootAt(
  model: Model,
  term: TermOn,
  atZero: number,
  node: Pick<Node, 'z' | 'exponent' | 'remainder' | 'slope'>,
): Root {
  const remainder = complex(node.remainder.re - atZero, node.remainder.im)
  // Under a barrier this only adds a multiple of W, which cancels.
  const atOrigin = (): Complex => complex(model.dynamics.barrier < Infinity ? 0 : halfVariance(model))
  return {
    q: node.exponent,
    z: node.z,
    remainder,
    slope: over(ONE, exponentSlope(term, node)),
    perRoot: node.z.re === 0 ? atOrigin() : over(remainder, node.z),
  }
}

/** The quantity at one q, from the parts at the capital and their slopes at the barrier. With no accrual it is ψ. */
function valueAt(
  accrual: Accrual | undefined,
  root: Root,
  [capital, barrier]: readonly number[],
  here: Parts,
  slopes: Parts | undefined,
): Complex {
  const { q, z, slope } = root
  const fromZero = (): Complex => times(root.perRoot, z.re === 0 ? slope : over(z, q))
  const free = (parts: Parts): Complex =>
    !accrual
      ? parts.ruin
      : accrual === 'deficit'
        ? parts.deficit
        : plus(parts.deficit, times(parts.ruin, fromZero()))
  if (!slopes) return free(here)
  // All over e^{Φb}.
  const faded = exp(scale(z, -barrier))
  const scaleHere = minus(times(slope, exp(scale(z, capital - barrier))), times(here.rest, faded))
  const scaleSlope = minus(times(slope, z), times(slopes.rest, faded))
  if (accrual === 'dividends') return over(scaleHere, scaleSlope)
  const integral = (ruin: Complex, own: Complex): Complex => plus(times(ruin, faded), times(over(q, z), own))
  const ratio =
    accrual === 'injections'
      ? over(integral(here.ruin, scaleHere), integral(slopes.ruin, scaleSlope))
      : over(scaleHere, scaleSlope)
  return minus(free(here), times(free(slopes), ratio))
}

/** Under Lévy losses k(z)/z nears its limit too slowly for any z to stand for it. That is the premium, unless the path is rough. */
function withNoCapital(model: Model, term: TermOn, far: Contour): Contour {
  const { levy } = model.dynamics
  if (!levy || hasNoise(model)) return far
  const limit = model.premium * (levy.index < 1 ? 1 : FAR)
  const node = far.node(0)
  return {
    ...far,
    node: () => ({ ...node, exponent: scale(node.z, limit), remainder: complex(limit - term.drift) }),
  }
}

function inverted(model: Model, accrual: Accrual | undefined, terms: number, damping: number): number {
  const { horizon, dynamics } = model
  const [{ barrier }, exponent, unit] = [dynamics, exponentOf(model), typicalClaim(model.claims)]
  const [capital, discount] = [Math.min(model.capital, barrier), accrual ? model.discount : 0]
  const lineAt = (at: number): Line => ({ at, oversampling: OVERSAMPLING, growth: 0, damping })
  const lowest = discount + (horizon < Infinity ? abscissaOf(lineAt(horizon)) : 0)
  const reach = (barrier < Infinity ? barrier : capital) || unit
  const first = exponent.on(1 / reach)
  const isAtOrigin = lowest === 0 && first.drift + first.atZero() >= 0
  const least = isAtOrigin ? 1 / reach : belowRoots({ exponent, capital: reach, horizon, unit }, lowest)
  const term = exponent.on(Math.min(least, abscissaOf(lineAt(reach))))
  // Only the deficit needs r to vanish at 0, and it needs a finite mean.
  const atZero = Number.isFinite(term.atZero()) ? term.atZero() : 0
  const [on, factors] = [{ exponent: term, others: () => [] }, taper(terms, OVERSAMPLING)]
  const [ofCapital, ofBarrier] = [capital, barrier].map((at) =>
    at < Infinity
      ? whole(
          at > 0 ? capitalContour(on, lineAt(at)) : withNoCapital(model, term, noCapital(on, FAR / unit)),
          factors,
        )
      : undefined,
  )
  const at = (node: Parameters<typeof rootAt>[3]): Complex => {
    const root = rootAt(model, term, atZero, node)
    const here = partsOn(ofCapital as Window, atZero, root, false)
    return valueAt(
      accrual,
      root,
      [capital, barrier],
      here,
      ofBarrier && partsOn(ofBarrier, atZero, root, true),
    )
  }
  if (isAtOrigin) return at({ z: ZERO, exponent: ZERO, remainder: complex(atZero), slope: ZERO }).re
  if (horizon === Infinity) {
    const [z, { value, slope }] = rootFrom(term, complex(discount), least)
    return at({ z, exponent: complex(discount), remainder: value, slope }).re
  }
  const { nodes, re, im } = half(horizonContour(on, { ...lineAt(horizon), growth: discount }, least), factors)
  // The contour's weights have 1/q, where 1/p is wanted.
  return nodes.reduce((sum, node, k) => {
    const weight = over(times(complex(re[k], im[k]), node.exponent), minus(node.exponent, complex(discount)))
    return sum + times(weight, at(node)).re
  }, 0)
}

/** Terms that resolve the ripples which claims on a lattice leave. */
function termsFor(model: Model): number {
  const { capital, horizon, dynamics } = model
  const sizes = [Math.min(capital, dynamics.barrier), dynamics.barrier].filter((x) => x < Infinity)
  const peaks = hasNoise(model)
    ? []
    : sizes.flatMap((x) =>
        peaksOf(exponentOf(model), x, horizon, { theta: 0, growth: 0, logBound: 0 }).map(([a, b]) =>
          Math.max(a * x, b && Math.abs(b) * horizon),
        ),
      )
  return Math.ceil(
    Math.max(FIRST_TERMS, ...peaks.map((angle) => (RESOLVING * OVERSAMPLING * angle) / Math.PI)),
  )
}

/** With no accrual, ψ under a barrier, or under Lévy losses with no capital. */
export function discounted(model: Model, accrual: Accrual | undefined, relError: number): Bounded {
  const atOnce = accrual === 'dividends' ? Math.max(0, model.capital - model.dynamics.barrier) : 0
  const pairsAt = (terms: number): number => terms * (model.horizon < Infinity ? 4 * terms : 100)
  const top = accrual ? Number.MAX_VALUE : 1
  let [terms, damping] = [termsFor(model), FIRST_DAMPING]
  if (pairsAt(terms) > MOST_PAIRS) return { value: atOnce, low: 0, high: top }
  for (let before = inverted(model, accrual, terms, damping); ;) {
    ;[terms, damping] = [Math.ceil(1.5 * terms), damping + (damping < MOST_DAMPING ? 1 : -1)]
    const value = inverted(model, accrual, terms, damping)
    const error = CAUTION * Math.abs(value - before) + INHERENT * Math.abs(value)
    before = value
    if (Number.isNaN(error)) return { value: atOnce, low: 0, high: top }
    if (error > Math.max(relError, 2 * INHERENT) * Math.abs(value) && pairsAt(1.5 * terms) <= MOST_PAIRS)
      continue
    const within = (x: number): number => Math.min(top, atOnce + Math.max(0, x))
    return { value: within(value), low: within(value - error), high: within(value + error) }
  }
}

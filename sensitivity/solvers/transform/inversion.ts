/** Refines an inversion, each part of its error by its own means, until it is accurate or has done its share of work. */
import type { Bounded } from '../../core/method.js'
import { NEAR_ZERO } from '../../core/precision.js'
import {
  atPeak,
  type Contours,
  contoursFor,
  evaluate,
  type Output,
  type Pair,
  type Passage,
  type Passes,
  passesOver,
} from './evaluation.js'
import { type Peak, peaksOf } from './ripples.js'
import { type Saddlepoint, saddlepoint } from './saddlepoint.js'

/** How hard an inversion tries. */
export interface Effort {
  /** The relative error of ψ that it aims at, however little is asked for, while the work stays `cheap`. Other outputs get ten times that. */
  readonly aim: number
  readonly cheap: number
  /** The work at which it gives up. */
  readonly most: number
  /** The first number of terms, for each unit of oversampling. */
  readonly terms: number
  readonly seesRipples: boolean
}

/** Six digits in some milliseconds, and what is asked for within about a second. */
export const FULL: Effort = { aim: 3e-7, cheap: 5e5, most: 4e7, terms: 30, seesRipples: true }
/** For one of many: what is asked for, within some tens of milliseconds. */
export const BRIEF: Effort = { ...FULL, aim: 1e-4, cheap: 0, most: 3e6 }
/** For a guide, whose bounds need not hold. */
export const ROUGH: Effort = { aim: 0.02, cheap: 0, most: 3e5, terms: 15, seesRipples: false }

/** Work is counted in pairs of nodes. A series costs this many, and one more output this many for each node. */
const [COST_OF_A_SERIES, COST_OF_AN_OUTPUT] = [4, 20]

const [FIRST_OVERSAMPLING, MOST_OVERSAMPLING] = [2, 16]
const MOST_TERMS = 2 ** 16
const MOST_DAMPING = 80
/** ψ over its bound, as first guessed. */
const FIRST_GUESS = 1e-3
/** A part of the error is left alone below this share of the tolerance. */
const SHARE = 0.25
/** The two tapers show a ripple's overtones once the fine one reaches this many times its frequency. */
const RESOLVING = 4.5
/** A sawtooth's overtones add up to less than this many times its fundamental. */
const OVERTONES = 3
/** What the tail's mesh leaves out, as a share of the bound. */
const LEFT_OUT = 1e-25

interface Setting {
  readonly passage: Passage
  readonly saddle: Saddlepoint
  readonly peaks: readonly Peak[]
  readonly relError: number
  readonly effort: Effort
}

interface Grid {
  readonly contours: Contours
  readonly terms: Pair
}

/** The errors are in units of the tolerance that is aimed at, at their worst over the outputs. */
interface Attempt extends Passes {
  readonly bounds: readonly Bounded[]
  readonly error: number
  readonly isAcceptable: boolean
  readonly aliasing: Pair
  readonly roundoff: number
  /** As far as it stands out from the rounding. */
  readonly truncation: Pair
  /** The terms that would resolve the ripples that matter. */
  readonly resolving: Pair
}

const both = (of: (axis: 0 | 1) => number): Pair => [of(0), of(1)]

const indicesOf = ({ axes }: Contours, peak: Peak): Pair =>
  both((axis) => axes[axis].step && peak[axis] / axes[axis].step)

const termsToResolve = (contours: Contours, peak: Peak): Pair =>
  both((axis) => Math.ceil(RESOLVING * Math.abs(indicesOf(contours, peak)[axis])))

/** A peak that is too near to be looked at apart from the main terms is resolved from the start. */
function gridOn(contours: Contours, { peaks, effort }: Setting, least: Pair): Grid {
  const first = effort.terms * contours.oversampling
  const near = peaks.filter((peak) => indicesOf(contours, peak).every((index) => Math.abs(index) < 2 * first))
  const terms = both((axis) =>
    contours.axes[axis].step === 0
      ? 1
      : Math.max(first, least[axis], ...near.map((peak) => termsToResolve(contours, peak)[axis])),
  )
  return { contours, terms }
}

/** ψ falls with the capital and stays below its bound, which limits each alias. In units of the bound. */
function aliasesOf(
  { passage, saddle }: Setting,
  { oversampling, damping, axes }: Contours,
  psi: number,
): Pair {
  const growth = 2 * oversampling * saddle.theta * passage.capital
  const [first, second] = [1, 2].map(
    (n) => Math.exp(-n * damping[0]) * Math.min(1, psi * Math.exp(n * growth)),
  )
  return [axes[0].step && first + 2 * second, axes[1].step && 1 / Math.expm1(damping[1])]
}

function attempt(setting: Setting, outputs: readonly Output[], passes: Passes): Attempt {
  const { contours, terms } = passes
  const { saddle, peaks, relError, effort } = setting
  const evaluated = evaluate(passes, outputs)
  const ripples = peaks
    .map((peak) => ({ peak, needed: termsToResolve(contours, peak) }))
    .filter(({ needed }) => needed[0] > terms[0] || needed[1] > terms[1])
    .map(({ peak, needed }) => ({
      needed,
      sizes: atPeak(contours, outputs, indicesOf(contours, peak), effort.terms * contours.oversampling),
    }))
  const [{ value: found, truncation, rounding }] = evaluated
  const doubt = truncation[0] + truncation[1] + rounding
  const psi = Math.max(found, doubt, LEFT_OUT)
  const aliases = aliasesOf(setting, contours, psi + doubt)

  const parts = evaluated.map((one, i) => {
    const output = outputs[i - 1] as Output | undefined
    const [own, unit] = [Math.abs(one.value), psi / (output?.scale ?? 1)]
    // An alias lies further out, where a derivative may be as many times steeper.
    const steeper = output?.kind === 'derivative' ? ((2 * contours.oversampling + 1) * (own + unit)) / psi : 1
    const aliasing = both((axis) => steeper * aliases[axis])
    const error =
      one.truncation[0] +
      one.truncation[1] +
      one.rounding +
      one.inherent +
      aliasing[0] +
      aliasing[1] +
      steeper * LEFT_OUT +
      ripples.reduce((sum, { sizes }) => sum + OVERTONES * sizes[i], 0)
    const size = output?.kind === 'derivative' && own >= NEAR_ZERO * unit ? own : unit
    const tolerance = size * Math.min(relError, (output ? 10 : 1) * effort.aim)
    return { ...one, aliasing, error, tolerance, isAcceptable: error <= relError * size * (found / psi) }
  })
  const worst = (of: (part: (typeof parts)[number], i: number) => number): number =>
    Math.max(...parts.map((part, i) => of(part, i) / part.tolerance))
  const mattering = ripples.filter(({ sizes }) => worst((_, i) => OVERTONES * sizes[i]) > SHARE)
  const bound = Math.exp(saddle.logBound)
  return {
    ...passes,
    bounds: parts.map(({ value, error }) => ({
      value: bound * value,
      low: bound * (value - error),
      high: bound * (value + error),
    })),
    error: worst(({ error }) => error),
    isAcceptable: parts.every(({ isAcceptable }) => isAcceptable),
    aliasing: both((axis) => worst(({ aliasing }) => aliasing[axis])),
    roundoff: worst(({ rounding }) => rounding),
    truncation: both((axis) =>
      worst((part) => (part.truncation[axis] > part.rounding ? part.truncation[axis] : 0)),
    ),
    resolving: both((axis) => Math.min(...mattering.map(({ needed }) => needed[axis]))),
  }
}

/** The next grid, or undefined where nothing would help. */
function refined(setting: Setting, outputs: readonly Output[], last: Attempt): Grid | undefined {
  const { contours, terms, aliasing, roundoff, truncation, resolving } = last
  // The largest parts go first, since the others may be their echo.
  const matters = (part: number): boolean =>
    part > SHARE && part > 0.01 * Math.max(roundoff, ...aliasing, ...truncation)
  const factor = matters(roundoff) && contours.oversampling < MOST_OVERSAMPLING ? 2 : 1
  const damping = both((axis) =>
    Math.min(
      MOST_DAMPING,
      contours.damping[axis] + (matters(aliasing[axis]) ? Math.log((4 * aliasing[axis]) / SHARE) : 0),
    ),
  )
  const isSame = factor === 1 && damping.every((one, axis) => one === contours.damping[axis])
  const isRough = truncation.some(matters)
  const more = both((axis) =>
    Math.ceil(
      factor *
        (matters(truncation[axis])
          ? terms[axis] * (truncation[axis] > 100 ? 2 : 1.5)
          : isSame && !isRough && resolving[axis] < Infinity
            ? Math.max(terms[axis], resolving[axis])
            : terms[axis]),
    ),
  )
  if (Math.max(...more) > MOST_TERMS || (isSame && more.every((count, axis) => count === terms[axis])))
    return undefined
  const { passage, saddle } = setting
  const next = isSame
    ? contours
    : contoursFor(passage, outputs, saddle, factor * contours.oversampling, damping)
  return gridOn(next, setting, more)
}

/** The work of an attempt on a grid, judged by the series that the nodes of the last one took. */
function workOf({ terms }: Grid, last: Grid, outputs: number): number {
  const perNode = last.contours.work() / (last.terms[0] + last.terms[1])
  const nodes = terms[0] + terms[1]
  return 6 * terms[0] * terms[1] + nodes * (COST_OF_A_SERIES * perNode + COST_OF_AN_OUTPUT * outputs)
}

/** `asked` are the outputs that must be accurate: all of them, or none while ψ alone is refined. */
function settle(
  setting: Setting,
  outputs: readonly Output[],
  asked: readonly Output[],
  start: Passes,
): Attempt {
  let last = attempt(setting, asked, start)
  let best = last
  for (let spent = 0; best.error > 1;) {
    const next = refined(setting, outputs, last)
    if (!next) break
    spent += workOf(next, last, asked.length)
    if (spent > (best.isAcceptable ? setting.effort.cheap : setting.effort.most)) break
    last = attempt(setting, asked, passesOver(next.contours, next.terms))
    if (last.error < best.error || (last.isAcceptable && !best.isAcceptable)) best = last
    if (Number.isNaN(last.error)) break
  }
  return best
}

/**
 * ψ and then the outputs, each with bounds on its numerical error. They are wider than `relError` where that is out of
 * reach.
 */
export function invert(
  passage: Passage,
  outputs: readonly Output[],
  relError: number,
  effort = FULL,
): Bounded[] {
  const { exponent, capital, horizon } = passage
  const saddle = saddlepoint(exponent, capital, horizon)
  const setting = {
    passage,
    saddle,
    peaks: effort.seesRipples ? peaksOf(exponent, capital, horizon, saddle) : [],
    relError,
    effort,
  }
  const aim = SHARE * Math.min(relError, effort.aim)
  const damping = both((axis) => -Math.log(axis === 0 && saddle.theta === 0 ? aim / 4 : aim * FIRST_GUESS))
  const first = gridOn(contoursFor(passage, outputs, saddle, FIRST_OVERSAMPLING, damping), setting, [0, 0])
  const ofPsi = settle(setting, outputs, [], passesOver(first.contours, first.terms))
  const { bounds } =
    outputs.length > 0 && ofPsi.isAcceptable ? settle(setting, outputs, outputs, ofPsi) : ofPsi

  const bound = Math.exp(saddle.logBound)
  const within = (x: number, otherwise: number): number =>
    Number.isNaN(x) ? otherwise : Math.min(bound, Math.max(0, x))
  const [{ value, low, high }] = bounds
  return [
    { value: within(value, 0), low: within(low, 0), high: within(high, bound) },
    ...outputs.map((_, i) =>
      Number.isFinite(bounds[i + 1]?.high)
        ? bounds[i + 1]
        : { value: 0, low: -Number.MAX_VALUE, high: Number.MAX_VALUE },
    ),
  ]
}

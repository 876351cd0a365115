/** A law's tail P(Z > x) as panels: an octave each or less, with an edge at every break. They are made as far out as they are needed. */
import { type Shape, tail } from '../laws/law.js'
import { tailQuantile } from '../laws/quantiles.js'
import { Panel } from './panel.js'

/** A panel's misfit, as a share of the tail there. It has no low moments, so it moves a probability by far less. */
const TOLERANCE = 1e-9
/** Toward 0, where a tail may be singular, a misfit also passes if its area is this share of a typical claim. */
const AREA = 1e-15
/** The first panel is no longer than this share of one, since the tail's derivative by a shape may be singular where the tail is not. */
const FIRST = 2 ** -8
/** Halving stops here, where the tail's own rounding would keep it going. */
const NARROWEST = 1e-9
/** A tail that falls to 0 at the end of its range is known no better than the distance to that end. */
const ROUNDING = 1e-13
const MOST_PANELS = 20_000
/** Keeps an end's evaluation on the panel's own side of a jump. */
const INSIDE = 2 ** -48

/** Logarithms of what is left out: of e^{−zx}, of the tilted tail, and of a tail that would underflow. */
export const DAMPED = 45
const NEGLIGIBLE = -90
const UNDERFLOW = -700

export class TailMesh {
  readonly panels: Panel[] = []
  private readonly breaks: readonly number[]
  private readonly typical: number
  /** The right edges of the panels still to be tried, the nearest last. */
  private readonly pending: number[] = []
  private readonly logTails: number[] = []
  private octaves: readonly (readonly [x: number, logTail: number])[] | undefined

  constructor(private readonly law: Shape) {
    this.breaks = [...new Set([...law.breaks, law.max])].filter((x) => x > 0).sort((a, b) => a - b)
    const quartile = law.max > 0 ? tailQuantile(law, law.logTail(0) + Math.log(0.25)) : 0
    this.typical = Math.max(quartile, law.mean < Infinity ? 1e-30 * law.mean : 0)
  }

  /** How many panels the transform needs at a real part of `abscissa` or more. */
  countFor(abscissa: number): number {
    const last = abscissa < 0 ? this.lastThatMatters(abscissa) : 0
    for (let count = 0; ; count++) {
      const x = count === 0 ? 0 : this.panels[count - 1].to
      const logTail = (this.logTails[count] ??=
        x < this.law.max ? this.law.logTail(x * (1 + INSIDE)) : -Infinity)
      // With no horizon it is the area under the tail that counts, which near an infinite mean falls far more slowly.
      const logArea = logTail + Math.max(0, Math.log(x / this.typical) || 0)
      const isNegligible = x > last && logArea - abscissa * x < NEGLIGIBLE
      if (!(logTail > UNDERFLOW) || ((isNegligible || abscissa * x > DAMPED) && this.isClear(x))) return count
      if (count === this.panels.length) this.extend(x, Math.exp(logTail))
    }
  }

  /** Whether the tail beyond the first panels is more than underflow. */
  goesOnAfter(count: number): boolean {
    return this.logTails[count] > UNDERFLOW
  }

  /** The mesh does not end beside a break, where the stop-loss has no derivative by what moves the break. */
  private isClear(x: number): boolean {
    return this.breaks.every((at) => Math.abs(at - x) > x / 16)
  }

  /** A tilted tail may fall out of sight and rise again, as before a far cap. */
  private lastThatMatters(abscissa: number): number {
    if (!this.octaves) {
      const points = this.breaks.filter((x) => x < Infinity)
      for (let x = this.typical; x > 0 && x < this.law.max && this.law.logTail(x) > UNDERFLOW; x *= 2)
        points.push(x)
      this.octaves = points.map((x) => [x, this.law.logTail(x * (1 - INSIDE))])
    }
    return this.octaves.reduce(
      (last, [x, logTail]) =>
        logTail - abscissa * x >= NEGLIGIBLE ? Math.max(last, x * (1 - INSIDE)) : last,
      0,
    )
  }

  private extend(from: number, atFrom: number): void {
    const { law, pending, typical } = this
    if (pending.length === 0) {
      const octave = from > 0 ? 2 * from : law.min > 0 ? law.min : FIRST * typical
      pending.push(Math.min(octave, this.breaks.find((x) => x > from) ?? Infinity))
    }
    for (;;) {
      const to = pending[pending.length - 1]
      const panel = new Panel(from, to, (x) => tail(law, x))
      const misfit = panel.misfit(atFrom, tail(law, to * (1 - INSIDE))) / atFrom
      const isFine =
        misfit <= Math.max(TOLERANCE, (ROUNDING * to) / (law.max - from)) ||
        (from === 0 && misfit * to <= AREA * typical)
      if (isFine || to - from <= NARROWEST * to || this.panels.length > MOST_PANELS) {
        pending.pop()
        this.panels.push(panel)
        return
      }
      pending.push((from + to) / 2)
    }
  }
}

/**
 * The term of Poisson claims at rate 1: k(z)/z = −∫ e^{−zx} P(Z > x) dx, and its derivative by a parameter of their law.
 * A mixture is a sum of such terms, so each is of atoms alone or of a tail with a few breaks.
 */
import type { Law } from '../laws/law.js'
import { lawTangent, type LawTangent } from '../laws/tangent.js'
import { lazy } from '../lazy.js'
import { complex, minus, over, ZERO } from '../numerics/complex.js'
import { clusters } from './atoms.js'
import { type Compensated, compensated } from './compensated.js'
import { Panel } from './panel.js'
import { TransformSum } from './piece.js'
import { spansOfLaw, spansOfSample } from './spans.js'
import { TailMesh } from './tail-mesh.js'
import { sumOfTerms, type Term, type TermOn, type Weighted } from './term.js'

const sum = new TransformSum()

/** The term of a measure that stands in place of P(Z > x) dx, with this mass beyond its pieces. */
const ofMeasure = (measure: Compensated, beyond: () => number): TermOn => ({
  drift: -measure.total,
  turnover: Math.abs(measure.total),
  atZero: () => -beyond(),
  at: (z, hasSlope) => {
    measure.addTo(sum.restart(z, hasSlope))
    return {
      value: complex(-sum.re, -sum.im),
      slope: hasSlope ? complex(-sum.slopeRe, -sum.slopeIm) : ZERO,
      work: sum.work,
    }
  },
})

/** The term of claims of these ascending sizes, which are all equally likely. */
export function sampleTerm(sample: Float64Array): Term {
  const pieces = clusters(sample, new Float64Array(sample.length).fill(1 / sample.length))
  const measure = compensated(pieces, 2)(pieces.length)
  const term: TermOn = {
    drift: -measure.total,
    turnover: measure.total,
    atZero: () => 0,
    at: (z, hasSlope) => {
      measure.addTo(sum.restart(z, hasSlope))
      const value = over(complex(sum.re, sum.im), z)
      return { value, slope: over(minus(complex(sum.slopeRe, sum.slopeIm), value), z), work: sum.work }
    },
  }
  return { tiltLimit: Infinity, spans: lazy(() => spansOfSample(sample)), on: () => term }
}

const meshes = new WeakMap<Law, TailMesh>()

function meshOf(law: Law): TailMesh {
  const mesh = meshes.get(law) ?? new TailMesh(law)
  meshes.set(law, mesh)
  return mesh
}

/** A measure on the panels of a law's mesh, from the panel for each of those, and its mass beyond a size. */
function onMesh(law: Law, panelFor: (panel: Panel) => Panel, beyond: (x: number) => number): Term {
  const [mesh, panels] = [meshOf(law), [] as Panel[]]
  const upTo = compensated(panels, 1)
  return {
    tiltLimit: law.tiltLimit,
    spans: lazy(() => spansOfLaw(law)),
    on: (abscissa) => {
      const count = mesh.countFor(abscissa)
      while (panels.length < count) panels.push(panelFor(mesh.panels[panels.length]))
      const end = count === 0 ? 0 : panels[count - 1].to
      return ofMeasure(upTo(count), () => (mesh.goesOnAfter(count) ? beyond(end) : 0))
    },
  }
}

/** A change of the premium or the capital leaves the very same law, whose mesh then serves again. */
const terms = new WeakMap<Law, Term>()

export function claimsTerm(law: Law): Term {
  const term =
    terms.get(law) ??
    (law.components
      ? sumOfTerms(law.components.map(({ weight, part }) => [weight, claimsTerm(part)]))
      : law.sample
        ? sampleTerm(law.sample)
        : onMesh(
            law,
            (panel) => panel,
            (x) => law.stopLoss(x),
          ))
  terms.set(law, term)
  return term
}

/** An atom that moves adds a point mass to the tail's derivative. */
function shiftsTerm(points: Float64Array, flows: Float64Array): Term {
  const pieces = clusters(points, flows)
  const term = ofMeasure(compensated(pieces, 1)(pieces.length), () => 0)
  return { tiltLimit: Infinity, spans: () => [], on: () => term }
}

/** Undefined where a break or a component appears or vanishes as the parameter moves. */
export function claimsTangentTerm(
  law: Law,
  { below, above, span }: Pick<LawTangent, 'below' | 'above' | 'span'>,
): Term | undefined {
  if (below === above) return sumOfTerms([])
  if (law.components) {
    const [lower, upper] = [below.components ?? [], above.components ?? []]
    if (lower.length !== law.components.length || upper.length !== lower.length) return undefined
    const weighted: Weighted[] = []
    for (const [i, { weight, part }] of law.components.entries()) {
      const own = claimsTangentTerm(part, { below: lower[i].part, above: upper[i].part, span })
      if (!own) return undefined
      weighted.push([weight, own], [(upper[i].weight - lower[i].weight) / span, claimsTerm(part)])
    }
    return sumOfTerms(weighted)
  }
  const { sample } = law
  if (sample) {
    const [lower, upper] = [below.sample, above.sample]
    if (lower?.length !== sample.length || upper?.length !== sample.length) return undefined
    return shiftsTerm(
      sample,
      sample.map((_, i) => (upper[i] - lower[i]) / span / sample.length),
    )
  }
  const tangent = lawTangent(law, below, above, span)
  if (!tangent.isTraced) return undefined
  const shiftsBeyond = (x: number): number =>
    tangent.shifts.reduce((total, { at, flow }) => total + (at > x ? flow : 0), 0)
  const ofTail = onMesh(
    law,
    ({ from, to }) => new Panel(from, to, tangent.tail),
    (x) => tangent.stopLoss(x) - shiftsBeyond(x),
  )
  const ofShifts = shiftsTerm(
    Float64Array.from(tangent.shifts, ({ at }) => at),
    Float64Array.from(tangent.shifts, ({ flow }) => flow),
  )
  return tangent.shifts.length === 0
    ? ofTail
    : sumOfTerms([
        [1, ofTail],
        [1, ofShifts],
      ])
}

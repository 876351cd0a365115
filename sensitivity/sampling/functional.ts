import type { LawTangent } from '../../models/laws/tangent.js'
import { lazy } from '../../models/lazy.js'
import type { Measure } from '../../models/process/measure.js'
import type { Model } from '../../models/model.js'
import {
  type Arrivals,
  type Claim,
  type ClaimSource,
  FreshClaims,
  RecordedClaims,
  type Restartable,
} from '../../models/process/claims.js'
import { Stop } from '../../models/process/follow.js'
import { Draws } from '../../models/random/sampler.js'
import type { Random } from '../../models/random/stream.js'
import { exponentials } from '../../models/random/ziggurat.js'

/** What a functional found on one path. Its value depends only on the claims up to `until`. */
export class PathValue extends Stop {
  /** Its mean is ψ. */
  value = 0.5
}

/** One path, with what is needed to perturb it. */
export interface SampledPath {
  readonly path: RecordedClaims
  readonly outcome: PathValue
  readonly random: Random
  /** Further claim sizes, drawn like the path's own. */
  readonly spare: Draws
  /** Where the law of a claim depends on the path: a further one at this time. */
  readonly extraAt?: ((time: number) => Extra) | undefined
}

/** The paths of one chunk. */
export interface Paths extends Pick<SampledPath, 'path' | 'spare' | 'extraAt'> {
  readonly fresh: Restartable
  /** Where a path may split into branches that share their start. */
  readonly tree?: {
    /** Called before a path's first branch. */
    begin?(): void
    /** The present branch's share of the path, once it has been evaluated. */
    share(): number
    /** Moves `path` to the next branch, if there is one. */
    branch(): boolean
  }
}

export interface Extra {
  readonly size: number
  readonly weight: number
}

/** Estimates of Δ(s), what one more claim at time s adds to ψ. The classical model's functionals have them. */
export interface ExtraClaims {
  /** Draws an extra claim's size, weighted so that it stands for a claim of the law itself. */
  draw(trial: SampledPath): Extra
  at(trial: SampledPath, time: number, extra: Extra): number
  /** Δ(horizon). */
  last(trial: SampledPath, extra: Extra): number
  /** What a claim of a given size adds to the mean of the value, leaving aside what `byLaw` covers. */
  given(trial: SampledPath, claim: Claim): number
  /** ∂ⁿψ/∂λⁿ from n extra claims at any times, where the functional does that better than the likelihood ratio. */
  readonly anywhere?: ((trial: SampledPath, order: number) => number) | undefined
}

/**
 * An unbiased estimate of ψ as a function of the claims, which are drawn under `tilt`.
 * The likelihood ratio and rare perturbation analysis both turn any such functional into derivatives.
 */
export interface Functional {
  readonly model: Model
  readonly tilt: Measure
  /** Claims are drawn as a Poisson process under `tilt`. If not, `tilt` is none, and no compensator is known. */
  readonly isPoisson: boolean
  /** Its controls replay the path. */
  readonly isReplayed?: boolean
  /** A bound on the bias of its mean, as a share of that. */
  readonly bias?: number
  /** What one path of a kind not yet met could give, as a multiple of ψ. */
  readonly surprise?: number
  /** A bound on ψ that a path's value may well reach. */
  readonly size?: number
  /** The expected number of claims on a path, or work that is worth as many. */
  readonly claimsPerPath: number
  /** A path is the mean of this many branches, each with its own chance of a rare outcome. */
  readonly averages?: number
  /** No value exceeds it. */
  readonly ceiling: number
  /** `neighbours` are the models that will be evaluated on the same paths. */
  paths(random: Random, neighbours?: readonly Model[]): Paths
  evaluate(claims: ClaimSource, out: PathValue): void
  /** Quantities of mean zero, for the path last evaluated. */
  readonly controls?: readonly ((sampled: SampledPath) => number)[]
  /** ∂ⁿ value/∂λⁿ with the path held fixed. */
  byClaimRate(outcome: PathValue, order: number): number
  /** The sum of the claims' scores, where `path` does not hold them all. */
  score?(path: RecordedClaims, law: LawTangent): number
  /** The derivative of the value by a parameter of the law, with the path held fixed. */
  byLaw?(path: RecordedClaims, law: LawTangent): number
  readonly extra?: ExtraClaims | undefined
}

/** The rate at which claims are drawn. */
export const samplingRate = ({ model, tilt }: Pick<Functional, 'model' | 'tilt'>): number =>
  model.claimRate * tilt.mgf

export function pathsOf(build: () => Arrivals): Functional['paths'] {
  const arrivals = lazy(build)
  return (random) => {
    const fresh = new FreshClaims(arrivals(), random)
    return { fresh, path: new RecordedClaims(fresh), spare: new Draws(arrivals().sizes, random) }
  }
}

export const poissonPaths = (model: Model, tilt: Measure): Functional['paths'] =>
  pathsOf(() => ({
    gaps: exponentials(1 / samplingRate({ model, tilt })),
    sizes: model.claims.sampler(tilt.theta),
  }))

/** `byClaimRate` for a value that is a likelihood ratio e^{λ(κ − 1)T} times what does not hold λ. */
export const throughTilt =
  ({ mgf }: Measure): Functional['byClaimRate'] =>
  ({ value, until }, order) =>
    order === 0 ? value : ((mgf - 1) * until) ** order * value

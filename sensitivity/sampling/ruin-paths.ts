/** Paths of the reserve drawn from their law given ruin: one of a batch of weighted paths is drawn by weight, and followed again. */
import { whyLacking } from '../../models/capabilities.js'
import * as E from 'fp-ts/lib/Either.js'
import { failure, RuinwiseError } from '../../models/failure.js'
import { buildModel, eventualPremium, expectedClaims, hasHorizon, type Model } from '../../models/model.js'
import type { RecordedClaims } from '../../models/process/claims.js'
import type { Flow } from '../../models/process/flow.js'
import { follow, Stop } from '../../models/process/follow.js'
import type { PathPoint } from '../../models/process/large-deviations.js'
import { stream } from '../../models/random/stream.js'
import { bestCoupled } from './choice.js'
import { PathValue } from './functional.js'
import { type CoupledFunctional, limitsOf } from './sampler.js'

/** The corners of the path, in order of time. The last is below zero, or at zero where ruin came between claims. */
export type RuinPath = readonly PathPoint[]

export interface RuinPaths {
  readonly paths: readonly RuinPath[]
  /** They are paths given ruin by this time, which may be infinite. */
  readonly until: number
}

const CLAIMS_IN_BATCH = 2e5
const MOST_PATHS_IN_BATCH = 400
/** Where no path would end, one is followed for as long as the profit takes to earn the capital this often, or for this many claims. */
const [EARNINGS, MOST_CLAIMS] = [4, 5000]

const unavailable = (why: string): RuinwiseError => new RuinwiseError(failure('method', why))

/** The reserve at each claim, before and after it, and at the ruin. */
function traced(functional: CoupledFunctional, path: RecordedClaims): PathPoint[] {
  const [claims, flow] = functional.again(path)
  const points: PathPoint[] = []
  let time = 0
  const recording: Flow = Object.assign(Object.create(flow) as Flow, {
    advance(this: Flow, duration: number): number {
      points.push({ time, reserve: this.reserve })
      const ruin = flow.advance.call(this, duration)
      points.push({ time: (time += Math.min(ruin, duration)), reserve: Math.max(0, this.reserve) })
      return ruin
    },
  })
  follow(claims, recording, limitsOf(functional.model), new Stop())
  return [...points, { time, reserve: Math.min(0, recording.reserve) }]
}

function functionalFor(model: Model): CoupledFunctional {
  if (model.claimRate === 0 && model.dynamics.volatility === 0)
    throw unavailable('there are no claims, so no path ends in ruin')
  const own = bestCoupled(model)
  if (E.isRight(own)) return own.right
  if (hasHorizon(model)) throw unavailable(own.left)
  const patience =
    (EARNINGS * (model.capital + 10 * model.claims.mean)) / (eventualPremium(model) - expectedClaims(model))
  const most = MOST_CLAIMS / model.claimRate
  return functionalFor(buildModel({ ...model.spec, horizon: patience > 0 ? Math.min(patience, most) : most }))
}

export function ruinPaths(model: Model, count: number, seed: string): RuinPaths {
  const lacking = whyLacking(model, ['independentClaims'])
  if (lacking) throw unavailable(`paths to ruin cannot be drawn: ${lacking}`)
  const functional = functionalFor(model)
  if (functional.claimsPerPath > CLAIMS_IN_BATCH / 2)
    throw unavailable('a path to ruin has too many claims to draw')
  const batch = Math.max(8, Math.min(MOST_PATHS_IN_BATCH, CLAIMS_IN_BATCH / functional.claimsPerPath))
  const paths = Array.from({ length: count }, (_, index) => {
    const random = stream(seed, index)
    const [{ path, tree }, outcome] = [functional.paths(random), new PathValue()]
    let [total, chosen] = [0, [] as PathPoint[]]
    for (let i = 0; i < batch; i++) {
      path.restart()
      do {
        functional.evaluate(path, outcome)
        const weight = outcome.value * (tree?.share() ?? 1)
        if (weight > 0 && random.uniform() * (total += weight) <= weight) chosen = traced(functional, path)
      } while (tree?.branch())
    }
    if (total === 0) throw unavailable('no path came within reach of ruin')
    return chosen
  })
  return { paths, until: functional.model.horizon }
}

/** Paths to ruin beyond the classical model: one of a batch of weighted paths is drawn by weight, and followed again. */
import * as E from 'fp-ts/lib/Either.js'
import type { Model } from '../../models/model.js'
import type { Flow } from '../../models/process/flow.js'
import { follow, Stop } from '../../models/process/follow.js'
import type { PathPoint } from '../../models/process/large-deviations.js'
import type { RecordedClaims } from '../../models/process/claims.js'
import type { Random } from '../../models/random/stream.js'
import { limitsOf, type CoupledFunctional } from '../../sensitivity/sampling/sampler.js'
import { bestCoupled } from '../../sensitivity/dynamics/plans.js'
import { PathValue } from '../../sensitivity/sampling/functional.js'
import { unavailable } from './section.js'

const CLAIMS_IN_BATCH = 2e5
const MOST_PATHS_IN_BATCH = 400

export const TOO_MANY_CLAIMS = 'a path to ruin has too many claims to draw'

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

export function dynamicRuinPath(model: Model): (random: Random) => PathPoint[] {
  const functional = E.getOrElseW((reason: string) => {
    throw unavailable(reason)
  })(bestCoupled(model))
  if (functional.claimsPerPath > CLAIMS_IN_BATCH / 2) throw unavailable(TOO_MANY_CLAIMS)
  const batch = Math.max(8, Math.min(MOST_PATHS_IN_BATCH, CLAIMS_IN_BATCH / functional.claimsPerPath))
  return (random) => {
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
  }
}

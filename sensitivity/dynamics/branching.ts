/**
 * With delayed claims, the likelihood ratio at ruin depends only on what is unpaid then, and so on the last
 * stretch of a long path. That stretch is therefore run several times from one state, and averaged.
 * Under one tilt claims have no memory, so each run simply goes on with the source's next claims.
 */
import { type DynamicModel, flowOf } from '../../models/process/dynamics.js'
import { follow, Stop } from '../../models/process/follow.js'
import { streamOf } from '../../models/random/stream.js'
import type { Functional } from '../paths/functional.js'
import { likelihood, limitsOf, sampledRuin, type Sampling } from './functional.js'

const MOST_BRANCHES = 8

/** For ψ alone. `stretch` is the share of a path that lies beyond the point where, with no delay, it would be ruined. */
export function branchingRuin(model: DynamicModel, sampling: Sampling, stretch: number): Functional {
  const branches = Math.min(MOST_BRANCHES, Math.floor(0.7 / stretch))
  const plain = sampledRuin(model, sampling)
  if (branches < 2) return plain
  const [start, toEnd] = [flowOf(model), limitsOf(model)]
  const toFork = { ...toEnd, pauseBelow: model.claims.mean }
  const [fork, stop] = [new Stop(), new Stop()]
  return {
    ...plain,
    claimsPerPath: plain.claimsPerPath * (1 + branches * stretch),
    evaluate: (claims, out) => {
      const trunk = start(() => streamOf(claims.jitter))
      const ending = follow(claims, trunk, toFork, out.clear())
      out.value = ending === 'ruined' ? likelihood(sampling, claims, trunk, out) : 0
      if (ending !== 'paused') return
      Object.assign(fork, out)
      for (let k = 0; k < branches; k++) {
        const flow = trunk.copy?.() ?? trunk
        ;[stop.until, stop.count, stop.paid] = [fork.until, fork.count, fork.paid]
        if (follow(claims, flow, toEnd, stop) === 'ruined')
          out.value += likelihood(sampling, claims, flow, stop) / branches
        // Each branch's compensated claims have mean zero, so their average keeps the controls valid.
        out.until += (stop.until - fork.until) / branches
        out.count += (stop.count - fork.count) / branches
        out.paid += (stop.paid - fork.paid) / branches
      }
    },
  }
}

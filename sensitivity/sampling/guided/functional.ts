import { has, isLevy } from '../../../models/capabilities.js'
import { hasNoise, type Model } from '../../../models/model.js'
import { isDiscretised } from '../../../models/process/dynamics.js'
import { piecewise } from '../../../models/process/premium.js'
import { halfWidth } from '../../core/method.js'
import { nearestLevy, roughRuin, shareInTime, solveLevy } from '../../solvers/nearest.js'
import { BRIEF } from '../../solvers/transform/inversion.js'
import { PathValue } from '../functional.js'
import { type CoupledFunctional, sampled } from '../sampler.js'
import { ITSELF, type StandIn } from '../stand-in.js'
import { guidedSampling } from './sampling.js'

/** A control's mean must be known to this share. */
const KNOWN_TO = 1e-4

/**
 * The value of the nearest Lévy model on the same path, less its solved ψ. It serves only where the guide follows that
 * very model, since a control whose own paths to ruin go unseen would move the estimate.
 */
function withSolvedControl(functional: CoupledFunctional): CoupledFunctional {
  const { model } = functional
  if (isLevy(model) || !has(model, 'poissonArrivals') || shareInTime(model) < 1) return functional
  const levy = nearestLevy(model)
  const [psi] = solveLevy(levy, KNOWN_TO, BRIEF)
  if (!(halfWidth(psi) <= KNOWN_TO * psi.value)) return functional
  // A rule of the same form, at one rate, has its noise drawn in the same way as the model's.
  const flat = { from: 0, rate: levy.premium, slope: 0 }
  const rule =
    hasNoise(model) && model.dynamics.rule
      ? piecewise(isDiscretised(model) ? [flat, flat] : [flat])
      : undefined
  const [evaluate, outcome] = [
    functional.at({ ...levy, dynamics: { ...levy.dynamics, rule } }),
    new PathValue(),
  ]
  return {
    ...functional,
    claimsPerPath: 1.5 * functional.claimsPerPath,
    isReplayed: true,
    bias: halfWidth(psi) / psi.value,
    controls: [
      ({ path }) => {
        evaluate(path.replay(), outcome)
        return outcome.value - psi.value
      },
    ],
  }
}

export function guidedRuin(model: Model, standIn: StandIn = ITSELF): CoupledFunctional {
  const simulated = standIn.of(model)
  // A ruined path weighs about h at the start, however much smaller ψ is.
  const size = roughRuin(nearestLevy(simulated))
  return { ...withSolvedControl(sampled(simulated, guidedSampling(simulated))), standIn, size }
}

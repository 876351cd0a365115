/** Under Brownian noise, ruin comes by a claim, which leaves a deficit, or by oscillation, which leaves none. */
import { hasNoise, type Model } from '../../models/model.js'
import { clamp, normalInterval } from '../../sensitivity/core/precision.js'
import { beyondClassical } from '../../sensitivity/solvers/beyond-classical.js'
import { isTrivial } from '../../sensitivity/solvers/degenerate.js'
import type { Runner } from '../running/runner.js'
import type { RunOptions, WithDefaults } from './options.js'
import { deficitShares } from './profiles.js'
import type { Estimate } from './results.js'

type Part = Pick<Estimate, 'value' | 'standardError' | 'interval'>

export interface Causes {
  readonly byClaim: Part
  readonly byOscillation: Part
}

async function oscillationShare(
  model: Model,
  psi: Estimate,
  options: WithDefaults<RunOptions>,
  runner: Runner,
): Promise<readonly [share: number, standardError: number, halfWidth: number]> {
  const formula = beyondClassical(model)
  if (psi.method === 'exact' && formula) return [formula().oscillation / psi.value, 0, 0]
  const { reading, halfWidths = [] } = await deficitShares(
    model,
    [0],
    { ...options, seed: `${options.seed}/causes`, onProgress: undefined },
    runner,
  )
  return [clamp(reading.values[0]), reading.standardErrors[0], halfWidths[0] ?? 0]
}

/** The shares come from a run of their own, so their errors are independent of that of ψ. */
export async function causesOf(
  model: Model,
  psi: Estimate,
  options: WithDefaults<RunOptions>,
  runner: Runner,
): Promise<Causes | undefined> {
  if (!hasNoise(model) || isTrivial(model) || psi.value === 0 || runner.isStopped()) return undefined
  const [share, error, halfWidth] = await oscillationShare(model, psi, options, runner)
  const part = (of: number): Part => {
    const [value, standardError] = [of * psi.value, Math.hypot(of * psi.standardError, error * psi.value)]
    const [low, high] = normalInterval(value, standardError, options.confidence)
    const slack =
      halfWidth * psi.value + (psi.paths === 0 ? (of * (psi.interval[1] - psi.interval[0])) / 2 : 0)
    return { value, standardError, interval: [clamp(low - slack), clamp(high + slack)] }
  }
  return { byClaim: part(1 - share), byOscillation: part(share) }
}

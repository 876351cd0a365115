/** Under Brownian noise, ruin comes by a claim, which leaves a deficit, or by oscillation, which leaves none. */
import { hasNoise, type Model } from '../../models/model.js'
import { clamp } from '../../sensitivity/core/precision.js'
import { asProbability, type Figure, product } from '../../sensitivity/core/ratio.js'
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
): Promise<Figure> {
  const formula = psi.method === 'exact' ? beyondClassical(model) : undefined
  if (formula) return { value: formula().oscillation / psi.value, standardError: 0 }
  const own = { ...options, seed: `${options.seed}/causes`, onProgress: undefined }
  const [share] = (await deficitShares(model, [0], own, runner)).figures
  return { ...share, value: clamp(share.value) }
}

/** The shares come from a run of their own, so their errors are independent of that of ψ. */
export async function causesOf(
  model: Model,
  psi: Estimate,
  options: WithDefaults<RunOptions>,
  runner: Runner,
): Promise<Causes | undefined> {
  if (!hasNoise(model) || isTrivial(model) || psi.value === 0 || runner.isStopped()) return undefined
  const share = await oscillationShare(model, psi, options, runner)
  const whole = { ...psi, halfWidth: psi.paths === 0 ? (psi.interval[1] - psi.interval[0]) / 2 : 0 }
  const part = (value: number): Part => asProbability(product(whole, { ...share, value }), options.confidence)
  return { byClaim: part(1 - share.value), byOscillation: part(share.value) }
}

/** Runs probes, with the error bars and warnings that a user would get. */
import { type AnyModel, isSpatial } from '../../models/any-model.js'
import { isSimulation, type Measurement, type Simulation } from '../../sensitivity/identities/check.js'
import type { Measure, Measured } from '../../sensitivity/identities/verdict.js'
import { estimandOf } from '../../optimizers/problems/risk.js'
import { meanOf } from '../../optimizers/problems/spatial.js'
import { ruin } from '../../sensitivity/quantities/ruin.js'
import { simulated } from '../api/answer.js'
import type { RunOptions, WithDefaults } from '../api/options.js'
import type { Runner } from '../running/runner.js'

/** Each probe is run once for each `times`, however many checks use it. */
export function measureOn(
  model: AnyModel,
  pathsOf: (probe: Simulation) => number,
  options: WithDefaults<RunOptions>,
  runner: Runner,
): Measure {
  const kept = new Map<string, Measured>()
  const quantity = isSpatial(model) ? meanOf(model) : estimandOf(ruin)

  async function run(probe: Measurement, times: number): Promise<Measured> {
    if (!isSimulation(probe))
      return {
        outputs: probe.compute().map((one) => ({ ...one, standardError: 0 })),
        correlation: [],
        isReliable: true,
      }
    const job = { ...probe.job, seed: `${options.seed}/${probe.name}/${times}` }
    const fixed = { ...options, paths: times * pathsOf(probe) }
    const { estimates, correlation, warnings } = await simulated(job, probe, probe.name, fixed, runner, {
      ...quantity,
      // Cutting a mean off at 0 and 1 would hide a bias.
      range: [-Infinity, Infinity],
    })
    return {
      outputs: estimates.map((one) => ({ ...one, slack: 0 })),
      correlation,
      isReliable: warnings.length === 0,
    }
  }

  return async (probe, times) => {
    const key = `${probe.name}/${isSimulation(probe) ? times : 1}`
    const measured = kept.get(key) ?? (await run(probe, times))
    kept.set(key, measured)
    return measured
  }
}

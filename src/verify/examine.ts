/** One model's checks, within a budget of counted work. */
import { isClassical } from '../../models/capabilities.js'
import { type AnyModel, isSpatial } from '../../models/any-model.js'
import { isDiscretised } from '../../models/process/dynamics.js'
import {
  type Check,
  isSimulation,
  type Measurement,
  type Simulation,
} from '../../sensitivity/identities/check.js'
import { riskChecks } from '../../sensitivity/identities/risk-checks.js'
import { spatialChecks } from '../../sensitivity/identities/spatial-checks.js'
import { type Finding, judge, type Measure, type Measured } from '../../sensitivity/identities/verdict.js'
import { estimandOf } from '../../optimizers/problems/risk.js'
import { meanOf } from '../../optimizers/problems/spatial.js'
import { ruin } from '../../sensitivity/quantities/ruin.js'
import { simulated } from '../api/answer.js'
import type { Running } from '../api/task.js'

/** The steps that a model gets at an effort of 1. */
const WORK = 2e8
/** Fewer paths have no error bar worth testing. */
const FEWEST = 256
/** A simulation that others are held against gets this many shares of the work. */
const REFERENCE_SHARES = 3

export interface Examination {
  readonly checks: readonly Check[]
  /** Those that would have too few paths. */
  readonly leftOut: number
  /** `falseAlarm` is the chance that any of the model's checks may fail though all are true. */
  judge(check: Check, falseAlarm: number): Promise<Finding>
}

/** About what a step costs, in steps of the classical model. */
function costOfStep(model: AnyModel): number {
  if (isSpatial(model) || isClassical(model)) return 1
  const { rule } = model.dynamics
  return isDiscretised(model) || (rule && rule.segments?.length !== 1) ? 12 : 4
}

const simulationsIn = (terms: Check['found']): Simulation[] =>
  terms.map(({ probe }) => probe).filter(isSimulation)

// Runs probes, with the error bars and warnings that a user would get.
/** Each probe is run once for each `times`, however many checks use it. */
export function measureOn(
  model: AnyModel,
  pathsOf: (probe: Simulation) => number,
  options: Running,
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
    const { estimates, correlation, warnings } = await simulated(job, probe, probe.name, fixed, {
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

export function examine(model: AnyModel, effort: number, options: Running): Examination {
  const all = isSpatial(model) ? spatialChecks(model) : riskChecks(model)
  const shares = new Map(all.flatMap(({ found }) => simulationsIn(found)).map(({ name }) => [name, 1]))
  for (const { identity, expected } of all)
    for (const { name } of simulationsIn(expected))
      shares.set(name, identity === 'agreement' ? REFERENCE_SHARES : (shares.get(name) ?? 1))
  const share = (effort * WORK) / costOfStep(model) / [...shares.values()].reduce((a, b) => a + b, 0)
  const pathsOf = ({ name, job }: Simulation): number =>
    options.paths ?? Math.floor((share * (shares.get(name) ?? 1)) / job.estimator.work)
  const checks = all.filter(({ found, expected }) =>
    simulationsIn([...found, ...expected]).every((probe) => pathsOf(probe) >= FEWEST),
  )
  const measure = measureOn(model, pathsOf, options)
  return {
    checks,
    leftOut: all.length - checks.length,
    judge: (check, falseAlarm) => judge(check, measure, falseAlarm / checks.length),
  }
}

/** With no horizon, ψ(0) = ρ and cψ′(u) = λ(ψ(u) − Eψ(u − Z)). With a light tail, ψ ≤ e^{−wu}, and a likelihood ratio has mean 1. */
import * as E from 'fp-ts/lib/Either.js'
import { lundbergTilt, ruinTilt } from '../../models/lundberg.js'
import type { Measure } from '../../models/process/measure.js'
import { hasHorizon, lossRatio, type Model } from '../../models/model.js'
import { moved } from '../../models/parameters.js'
import { columns, type Estimator } from '../core/estimator.js'
import { PathValue, poissonPaths } from '../sampling/functional.js'
import { walk } from '../sampling/tilt/classical.js'
import { type ByMethod, hasRecursion, probeBy, renamed, slopeByFirstClaim } from './probes.js'
import { type Check, isSimulation, known, termOf } from './check.js'

/** Over the time in which one tilted claim is expected. */
function likelihood(model: Model, tilt: Measure): Estimator {
  const horizon = 1 / (model.claimRate * tilt.mgf)
  const [endless, start] = [{ ...model, horizon, capital: Infinity }, poissonPaths(model, tilt)]
  return {
    outputs: 1,
    controls: 0,
    work: 32,
    sample: (random, paths) => {
      const [{ fresh }, outcome, [ratios]] = [start(random), new PathValue(), columns(1, paths)]
      for (let i = 0; i < paths; i++) {
        walk(endless, fresh.restart(), outcome)
        ratios[i] = Math.exp(tilt.exponent * horizon - tilt.theta * (outcome.paid - model.premium * horizon))
      }
      return [ratios]
    },
  }
}

function ofTilt(model: Model, psi: ByMethod): Check[] {
  const [lundberg, tilt] = [lundbergTilt(model), ruinTilt(model)]
  const checks: Check[] = []
  if (E.isRight(lundberg))
    checks.push({
      identity: "Lundberg's bound",
      subject: `ψ by ${psi.method} is at most exp(−wu)`,
      found: [termOf(psi)],
      expected: [known('bound', Math.exp(-lundberg.right.theta * model.capital))],
      isBound: true,
    })
  if (E.isRight(tilt) && tilt.right.theta > 0)
    checks.push({
      identity: 'likelihood ratio',
      subject: 'its mean under the tilt is 1',
      found: [
        termOf({ name: 'likelihood', job: { estimator: likelihood(model, tilt.right) }, derivatives: [] }),
      ],
      expected: [known('one', 1)],
    })
  return checks
}

const withNoCapital = (model: Model, values: readonly ByMethod[]): Check[] =>
  values
    .filter(isSimulation)
    .flatMap(({ method }) => probeBy(method, moved(model, 'capital', 0), []) ?? [])
    .map((probe) => ({
      identity: 'no capital',
      subject: `ψ(0) by ${probe.method} is the loss ratio`,
      found: [termOf(renamed('no capital', probe))],
      expected: [known('loss ratio', lossRatio(model))],
    }))

function byFirstClaim(model: Model, gradients: readonly ByMethod[]): Check[] {
  if (model.capital === 0 || !hasRecursion(model)) return []
  const expected = [termOf({ name: 'first claim', compute: () => [slopeByFirstClaim(model)] })]
  return gradients.flatMap((probe) => {
    const output = 1 + probe.derivatives.findIndex(({ parameter }) => parameter.part === 'capital')
    const subject = `∂ψ/∂capital by ${probe.method} is (λ/c)(ψ(u) − Eψ(u − Z))`
    const unit = termOf(probe, 0, 1 / model.capital)
    return output > 0
      ? [{ identity: 'first claim', subject, found: [termOf(probe, output)], expected, unit }]
      : []
  })
}

export const classical = (
  model: Model,
  psi: ByMethod,
  values: readonly ByMethod[],
  gradients: readonly ByMethod[],
): Check[] => [
  ...ofTilt(model, psi),
  ...(hasHorizon(model) ? [] : [...withNoCapital(model, values), ...byFirstClaim(model, gradients)]),
]

import { buildLaw } from '../../../models/laws/build.js'
import { parseModel } from '../../../models/model.js'
import { orThrow } from '../../../models/failure.js'
import { stream } from '../../../models/random/stream.js'
import { exponential } from '../../../models/random/ziggurat.js'
import { DEFAULTS } from '../../../src/api/options.js'
import { FAMILIES } from '../../../sensitivity/fitting/families.js'
import { fitterFor, spliced } from '../../../sensitivity/fitting/likelihood.js'
import { dataError } from '../../../src/report/data-error/data-error.js'
import { Study } from '../../../src/report/study.js'
import { valueAt } from '../../../models/paths.js'
import { Runner } from '../../../src/running/runner.js'

export function draw(claims, count, seed) {
  const amounts = new Float64Array(count)
  buildLaw(claims, 'claims').sampler(0)(stream(seed), amounts)
  return amounts
}

export function studyOf(spec, options = {}) {
  const settled = { ...DEFAULTS, threads: 1, ...options }
  return new Study(orThrow(parseModel(spec)), settled, new Runner(settled))
}

/** The model that an insurer would fit after watching `truth` for some years. Only one law is fitted, to save time. */
function observed(truth, years, law, seed) {
  const random = stream(`${seed}/count`)
  let count = 0
  for (let time = exponential(random); time < truth.claimRate * years; time += exponential(random)) count++
  const sorted = draw(truth.claims, count, seed).sort()
  const fitted =
    law === 'empirical'
      ? { _tag: 'Right', right: { claims: { law, values: sorted }, keys: [] } }
      : law === 'spliced'
        ? spliced(sorted)
        : fitterFor(sorted, truth.claims.above)(FAMILIES[law])
  if (fitted._tag === 'Left') return undefined
  const { claims, keys, covariance } = fitted.right
  const { mean } = buildLaw(claims, 'claims')
  const estimates = keys.map((key) => ({ parameter: `claims.${key}`, value: valueAt(claims, key) }))
  const fit = {
    version: 1,
    count,
    years,
    claimRateError: Math.sqrt(count) / years,
    law: claims.law,
    meanClaim: mean,
  }
  return {
    ...truth,
    claimRate: count / years,
    claims,
    fit: { ...fit, ...(covariance && { estimates, covariance }) },
  }
}

/** For each question, how many simulated portfolios have a range from the data that lies below, around and above the truth. */
export async function coverage({ truth, years, law, portfolios, confidence, keys }) {
  const exact = studyOf(truth, { relError: 0.002 })
  const tallies = Object.fromEntries(keys.map((key) => [key, { below: 0, around: 0, above: 0 }]))
  for (let i = 0; i < portfolios; i++) {
    const spec = observed(truth, years, law, `${law}/${i}`)
    if (!spec) continue
    const study = studyOf(spec, { confidence, seed: String(i), relError: 0.02 })
    for (const key of keys) {
      const { value } = orThrow(await exact.answer(exact.question(key)))
      const error = await dataError(study, study.question(key))
      if (error._tag === 'Left') continue
      const [low, high] = error.right.interval
      tallies[key][high < value ? 'below' : low > value ? 'above' : 'around']++
    }
  }
  return tallies
}

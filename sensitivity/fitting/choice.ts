/** Which candidate goes into the model, why, and what a user should know about it. */
import type { LawSpec } from '../../models/codecs/law-spec.js'
import { exception } from '../../models/failure.js'
import { buildLaw } from '../../models/laws/build.js'
import { piecewiseLinear } from '../../models/laws/piecewise-linear.js'
import { significant } from '../../models/wording.js'
import type { Candidate, Entry } from './candidates.js'
import { meanOf } from './condense.js'

interface LawChoice {
  readonly chosen: Required<Entry>
  readonly reason: string
  readonly warnings: readonly string[]
}

/** What a law is held against. */
export interface Observed {
  /** The empirical law, ascending. */
  readonly sizes: Float64Array
  readonly isCensored: boolean
  /** The limit that the model puts on every claim. */
  readonly limit: number | undefined
}

/** A law's mean may differ from the claims' by this share without a word. */
const MEAN_SLACK = 0.1
/** An estimate within this many standard errors of a value does not rule it out. */
const ERRORS = 2
/** A tail index above this, with a large error, is that of a light tail which the likelihood cannot pin down. */
const HEAVY = 2

const ADVICE = 'If the policies have a limit, give it as policy.limit'

const REASONS: Readonly<Record<string, string>> = {
  spliced: 'no single law with a finite mean fits, and a Pareto tail fits the largest claims',
  empirical: 'no law with a finite mean fits, not even for the tail alone',
}

/** That of a Pareto or a Burr tail is the product of its shapes. */
function tailIndexOf({ law, estimates = [], covariance = [] }: Candidate): [number, number] | undefined {
  if (!['pareto', 'burr', 'spliced'].includes(law)) return undefined
  const shapes = estimates.flatMap(({ parameter, value }, i) =>
    /shape\d?$/.test(parameter) ? [{ value, i }] : [],
  )
  const index = shapes.reduce((product, { value }) => product * value, 1)
  const relative = shapes.flatMap((a) => shapes.map((b) => covariance[a.i][b.i] / a.value / b.value))
  return [index, index * Math.sqrt(relative.reduce((sum, term) => sum + term))]
}

/** Of the chosen law, or else of another that fits all the claims. */
function indexNearOne(chosen: Candidate, all: readonly Candidate[]): string | false {
  for (const one of [chosen, ...all.filter(({ fits, aic }) => fits && aic !== undefined)]) {
    const [index, error] = tailIndexOf(one) ?? [Infinity, 0]
    const reach = ERRORS * error * (one === chosen ? 1 : Math.min(1, HEAVY / index))
    if (Math.abs(index - 1) <= reach)
      return `the tail index of the ${one.law} law${one === chosen ? '' : ', which fits too,'} is ${significant(index, 3)} ± ${significant(error, 2)}, within two standard errors of 1, so the mean claim may be infinite. ${ADVICE}`
  }
  return false
}

function endlessMeans(chosen: Candidate, all: readonly Candidate[]): (string | false)[] {
  const endless = all.filter((other) => other.fits && other.mean === undefined && other !== chosen)
  return [
    chosen.mean === undefined &&
      `the fitted ${chosen.law} law has an infinite mean, so ruin is certain unless there is a horizon. ${ADVICE}`,
    endless.length > 0 &&
      `a law with an infinite mean fits too (${endless.map((other) => other.law).join(', ')}), and under it no premium is enough for ever`,
    indexNearOne(chosen, all),
  ]
}

const meanUpTo = (claims: LawSpec, cap: number): number =>
  piecewiseLinear(buildLaw(claims, 'claims'), [
    { from: 0, value: 0, slope: 1 },
    { from: cap, value: cap, slope: 0 },
  ]).mean

/** Censored claims say nothing of the mean beyond the largest. */
function meanMisfit(
  { candidate, claims }: Required<Entry>,
  { sizes, isCensored, limit }: Observed,
): string | false {
  const cap = Math.min(limit ?? Infinity, isCensored ? sizes[sizes.length - 1] : Infinity)
  const mean = cap < Infinity ? meanUpTo(claims, cap) : candidate.mean
  const observed = meanOf(sizes.map((x) => Math.min(x, cap)))
  return (
    mean !== undefined &&
    Math.abs(mean / observed - 1) > MEAN_SLACK &&
    `the law's mean claim${cap < Infinity ? `, capped at ${significant(cap, 4)},` : ''} is ${significant(mean, 4)}, and the data's is ${significant(observed, 4)}. A loading applies to the law's`
  )
}

function doubts(chosen: Required<Entry>, ranked: readonly Entry[], observed: Observed): string[] {
  const [{ law, fits }, all] = [chosen.candidate, ranked.map(({ candidate }) => candidate)]
  const { sizes, limit = Infinity } = observed
  return [
    fits === false &&
      `the data reject the ${law} law, so its answers may be far off, whatever their error bars`,
    law === 'empirical' &&
      sizes[sizes.length - 1] < limit &&
      'the empirical law has no claim above the largest so far, and may understate ruin',
    meanMisfit(chosen, observed),
    ...(limit < Infinity ? [] : endlessMeans(chosen.candidate, all)),
  ].filter((doubt) => doubt !== false)
}

export function choose(ranked: readonly Entry[], asked: string | undefined, observed: Observed): LawChoice {
  const { candidate, claims } = ranked.find((entry) => entry.candidate.law === asked) ?? ranked[0]
  if (!claims) {
    const others = ranked.flatMap((entry) => (entry.claims ? [entry.candidate.law] : [])).join(', ')
    const message = `the ${candidate.law} law cannot be fitted: ${candidate.failure}. Laws that can: ${others || 'none'}`
    throw exception('method', message)
  }
  const best =
    REASONS[candidate.law] ??
    `it has the lowest AIC of the laws that fit${observed.limit === undefined ? ' and have a finite mean' : ''}`
  return {
    chosen: { candidate, claims },
    reason: asked === undefined ? best : 'it was asked for by name',
    warnings: doubts({ candidate, claims }, ranked, observed),
  }
}

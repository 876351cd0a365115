/** Which candidate goes into the model, why, and what a user should know about it. */
import { significant } from '../../models/wording.js'
import { exception } from '../../models/failure.js'
import type { Candidate, Entry } from './candidates.js'

export interface LawChoice {
  readonly chosen: Required<Entry>
  readonly reason: string
  readonly warnings: readonly string[]
}

/** A law's mean may differ from the claims' by this share without a word. */
const MEAN_SLACK = 0.1

const REASONS: Readonly<Record<string, string>> = {
  spliced: 'no single law with a finite mean fits, and a Pareto tail fits the largest claims',
  empirical: 'no law with a finite mean fits, not even for the tail alone',
}

function doubts({ law, fits, mean }: Candidate, ranked: readonly Entry[], sampleMean: number): string[] {
  const all = ranked.map(({ candidate }) => candidate)
  const endless = all.filter((other) => other.fits && other.mean === undefined && other.law !== law)
  return [
    fits === false &&
      `the data reject the ${law} law, so its answers may be far off, whatever their error bars`,
    law === 'empirical' && 'the empirical law has no claim above the largest so far, and may understate ruin',
    mean === undefined &&
      `the fitted ${law} law has an infinite mean, so ruin is certain unless there is a horizon`,
    mean !== undefined &&
      Math.abs(mean / sampleMean - 1) > MEAN_SLACK &&
      `the law's mean claim is ${significant(mean, 4)}, and the data's is ${significant(sampleMean, 4)}. A loading applies to the law's`,
    endless.length > 0 &&
      `a law with an infinite mean fits too (${endless.map((other) => other.law).join(', ')}), and under it no premium is enough for ever`,
  ].filter((doubt) => doubt !== false)
}

export function choose(ranked: readonly Entry[], asked: string | undefined, sampleMean: number): LawChoice {
  const { candidate, claims } = ranked.find((entry) => entry.candidate.law === asked) ?? ranked[0]
  if (!claims) {
    const others = ranked.flatMap((entry) => (entry.claims ? [entry.candidate.law] : [])).join(', ')
    const message = `the ${candidate.law} law cannot be fitted: ${candidate.failure}. Laws that can: ${others || 'none'}`
    throw exception('method', message)
  }
  const best = REASONS[candidate.law] ?? 'it has the lowest AIC of the laws that fit and have a finite mean'
  return {
    chosen: { candidate, claims },
    reason: asked === undefined ? best : 'it was asked for by name',
    warnings: doubts(candidate, ranked, sampleMean),
  }
}

/** One small simulation beside a ψ that was solved for. */
import * as E from 'fp-ts/lib/Either.js'
import { isTrivial } from '../../sensitivity/solvers/degenerate.js'
import { modelWarnings } from '../../sensitivity/warnings.js'
import { CONTRADICTION } from '../../optimizers/calibration.js'
import { estimate } from '../api/estimate.js'
import type { Estimate } from '../api/results.js'
import { count } from '../format.js'
import { text } from './blocks.js'
import type { Content } from './section.js'
import { affordable } from './simulation.js'
import { figuresOf, type Study } from './study.js'
import { briefly, chance, range, sentence } from './words.js'

const ALLOWANCE = { work: 1e6, fewestPaths: 256, mostPaths: 4096 }

/** A simulation may have no error but rounding, as where every path has the same weight. */
const ROUNDING = 1e-9

export const contradicts = (
  { value, standardError }: Estimate,
  { interval: [low, high] }: Estimate,
): boolean => Math.max(low - value, value - high) > CONTRADICTION * standardError + ROUNDING * high

const leftOut = (why: string): Content => ({
  blocks: [text(sentence(`there is no simulated cross-check: ${why}`))],
})

export async function crossCheck(study: Study, psi: Estimate | null): Promise<Content> {
  const { model } = study
  if (!psi || psi.paths > 0 || isTrivial(model)) return { blocks: [] }
  const plan = affordable(model, [], ALLOWANCE)
  if (E.isLeft(plan)) return leftOut(plan.left)
  // It is over before a worker could start.
  const outcome = await study.run(
    (options) => estimate({ ...options, ...plan.right, threads: 1 })(model),
    'cross-check',
  )
  if (E.isLeft(outcome)) return leftOut(outcome.left.message)
  const check = outcome.right
  const doubts = check.warnings.filter((warning) => !modelWarnings(model).includes(warning))
  const isApart = contradicts(check, psi)
  const within = check.value > 0 && check.standardError > 0 ? ` (${range(chance, check)})` : ''
  const found = `a simulation of ${count(check.paths)} paths by ${check.method} gives ${briefly(chance, check)}${within}`
  const verdict =
    doubts.length > 0 ? doubts.map(sentence).join(' ') : isApart ? 'The two disagree.' : 'The two agree.'
  return {
    blocks: [text(`The probability of ruin was solved for. As a cross-check, ${found}. ${verdict}`)],
    figures: { crossCheck: figuresOf(outcome) },
    warnings:
      isApart && doubts.length === 0
        ? [`the cross-check contradicts the probability of ruin that was solved for: ${found}`]
        : [],
  }
}

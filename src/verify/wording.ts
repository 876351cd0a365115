/** A verification in words, for a terminal and for a report. */
import type { Finding } from '../../sensitivity/identities/verdict.js'
import { percent, significant } from '../format.js'
import type { VerifyResult } from './verify.js'

const share = (x: number): string => (Math.abs(x) < 1e-9 ? '0 %' : `${significant(100 * x, 2)} %`)

export const HEADER = ['Verdict', 'Identity', 'Check', 'Miss', 'Detectable']

export const rowOf = ({ verdict, identity, subject, miss, detectable }: Finding): string[] => [
  verdict,
  identity,
  subject,
  share(miss),
  share(detectable),
]

export const describe = ({ identity, subject, value, expected, standardError, miss }: Finding): string =>
  `${identity}, ${subject}: found ${significant(value, 5)}, expected ${significant(expected, 5)}, a miss of ${share(miss)} ± ${share(Math.abs((miss * standardError) / (value - expected)))}`

function tally(checks: readonly Finding[]): string {
  const count = (verdict: Finding['verdict']): number =>
    checks.filter((check) => check.verdict === verdict).length
  return `${count('pass')} passed, ${count('fail')} failed, ${count('inconclusive')} inconclusive`
}

export function summaryOf({ verdict, checks, variations, falseAlarm }: VerifyResult): string[] {
  const sizes = checks.map(({ detectable }) => detectable).sort((a, b) => a - b)
  return [
    `Checks on the model: ${tally(checks)}.`,
    ...(variations.length > 0
      ? [`On ${variations.length} variations: ${tally(variations.flatMap((one) => one.checks))}.`]
      : []),
    ...(sizes.length > 0
      ? [
          `Half of the checks on the model would find a bias of ${share(sizes[(sizes.length - 1) >> 1])} nine times in ten.`,
        ]
      : []),
    `Verdict: ${verdict}. A false alarm has a chance of at most ${percent(falseAlarm)}.`,
  ]
}

/**
 * The error of a fitted `mixing.cv`. ψ is smooth in its square v, even at 0, where many fits end. A count of mean μ
 * has a variance in proportion to v + 1/μ, so that is what takes the χ² law of an estimated variance.
 */
import type { RecordedLine } from '../../../sensitivity/fitting/record.js'
import { withEntry } from '../study.js'
import type { Source } from './data-error.js'
import { countsOf, varianceRatio } from './few-years.js'

/** The range of `mixing.cv` above 0. */
const [LEAST_CV, MOST_CV] = [1e-6, 5]

export function mixingSources({ prefix, record }: RecordedLine): Source[] {
  const { mixing } = record
  if (!mixing) return []
  const [path, error, counts] = [`${prefix}mixing.cv`, mixing.varianceError, countsOf(record)]
  // This is v + 1/μ, averaged over years whose means differ.
  const dispersion = error * Math.sqrt(counts.size / 2)
  const effectOn: Source['effectOn'] = async (model, slopes) => {
    // ψ has no slope in cv at 0, so it is taken at least one standard error out.
    const at = Math.min(MOST_CV, Math.max(mixing.cv, Math.sqrt(error)))
    const [byCv] = await slopes(withEntry(model, path, at), [path], [error / (2 * at)])
    return {
      spread: (Math.abs(byCv) * error) / (2 * at),
      shift: (deviate, from) => {
        const variance = mixing.cv ** 2 + dispersion * (varianceRatio(Math.sign(byCv) * deviate, counts) - 1)
        return withEntry(from, path, variance > LEAST_CV ** 2 ? Math.min(MOST_CV, Math.sqrt(variance)) : 0)
      },
    }
  }
  return [{ name: 'mixing', effectOn }]
}

/**
 * The error of a fitted `mixing.cv`. ψ is smooth in its square v, even at 0, where many fits end. A count of mean μ
 * has a variance in proportion to v + 1/μ, so the step is taken in the logarithm of that, as for any variance.
 */
import type { RecordedLine } from '../../../sensitivity/fitting/record.js'
import { withEntry } from '../study.js'
import type { Source } from './data-error.js'

/** The range of `mixing.cv` above 0. */
const [LEAST_CV, MOST_CV] = [1e-6, 5]

export function mixingSources({ prefix, record: { mixing, count, years } }: RecordedLine): Source[] {
  if (!mixing) return []
  const [path, error, poisson] = [`${prefix}mixing.cv`, mixing.varianceError, years / count]
  const dispersion = mixing.cv ** 2 + poisson
  const effectOn: Source['effectOn'] = async (model, slopes) => {
    // ψ has no slope in cv at 0, so it is taken at least one standard error out.
    const at = Math.min(MOST_CV, Math.max(mixing.cv, Math.sqrt(error)))
    const [byCv] = await slopes(withEntry(model, path, at), [path], [error / (2 * at)])
    return {
      spread: (Math.abs(byCv) * error) / (2 * at),
      shift: (deviate, from) => {
        const variance = dispersion * Math.exp((Math.sign(byCv) * deviate * error) / dispersion) - poisson
        return withEntry(from, path, variance > LEAST_CV ** 2 ? Math.min(MOST_CV, Math.sqrt(variance)) : 0)
      },
    }
  }
  return [{ name: 'mixing', effectOn }]
}

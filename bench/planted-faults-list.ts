// Mistakes that are easy to make and give plausible numbers.
export interface Fault {
  readonly name: string
  readonly file: string
  /** Text that occurs once in the file, and what replaces it. */
  readonly sound: string
  readonly faulty: string
  /** The test file that catches it. */
  readonly test: string
}

const fault = (name: string, file: string, sound: string, faulty: string, test: string): Fault => ({
  name,
  file,
  sound,
  faulty,
  test: `test/${test}.test.ts`,
})

export const FAULTS: readonly Fault[] = [
  fault(
    'Streams that overlap: a fork is a copy',
    'sensitivity/core/estimator.ts',
    'random.fork()',
    'random.copy()',
    'sensitivity/chunks',
  ),
  fault(
    'κ dropped from an added claim',
    'sensitivity/gradients/leibniz.ts',
    ' * tilt.mgf ** k',
    '',
    'sensitivity/corrections',
  ),
  fault(
    "Leibniz's binomial dropped",
    'sensitivity/gradients/leibniz.ts',
    'binomial(order, k) * ',
    '',
    'sensitivity/corrections',
  ),
  fault(
    'Ties for the largest claim ignored',
    'sensitivity/sampling/largest-claim/suffix-minimum.ts',
    ' / (ties + 1)',
    '',
    'sensitivity/corrections',
  ),
  fault(
    'Algorithm B led by 1 − ρ',
    'sensitivity/methods/algorithm-b.ts',
    'others.weight * stopLossWeight(model)',
    'others.weight * (1 / lossRatio(model) - 1) * stopLossWeight(model)',
    'sensitivity/corrections',
  ),
  fault(
    'Phantoms drawn only up to the first time of ruin',
    'sensitivity/gradients/perturbation.ts',
    'path.countBy(reach)',
    'path.countBy(outcome.until)',
    'sensitivity/corrections',
  ),
  fault(
    'K off by one',
    'sensitivity/sampling/ladder/overlapping.ts',
    'weigh(weight, steps[i])',
    'weigh(weight, steps[i] - 1)',
    'sensitivity/identities',
  ),
  fault(
    'A control variate whose mean is off by 1 %',
    'sensitivity/sampling/ladder/overlapping.ts',
    'steps[i] * mean - capital',
    'steps[i] * mean * 1.01 - capital',
    'sensitivity/unbiased',
  ),
  fault(
    'The adjustment coefficient off by 0.5 %',
    'models/lundberg.ts',
    'E.right({ ...tilt, exponent: 0 })',
    'E.right({ ...tiltBy(model, 1.005 * theta), exponent: 0 })',
    'sensitivity/unbiased',
  ),
  fault(
    'Ruin counted after the horizon',
    'sensitivity/sampling/tilt/classical.ts',
    'return claims.time <= horizon',
    'return claims.time <= horizon || paid + claims.size - premium * claims.time > capital',
    'sensitivity/horizon',
  ),
  fault(
    'Streams that overlap: two chunks share one',
    'sensitivity/core/chunks.ts',
    'stream(seed, index)',
    'stream(seed, index >> 1)',
    'sensitivity/chunks',
  ),
  fault(
    'Chunks merged without the spread between them',
    'sensitivity/core/moments.ts',
    'gap[i] * gap[j] * a.count * share',
    '0',
    'sensitivity/moments',
  ),
  fault(
    'A one-sided quantile for a two-sided interval',
    'sensitivity/core/precision.ts',
    '((1 - confidence) / 2)',
    '(1 - confidence)',
    'sensitivity/allowance',
  ),
  fault(
    'No allowance for unseen outcomes',
    'sensitivity/core/sample-estimate.ts',
    'Math.hypot(sampled[i], unseen[i],',
    'Math.hypot(sampled[i],',
    'sensitivity/allowance',
  ),
  fault(
    "A treaty's loading left out of its cost",
    'models/model.ts',
    '(1 + (reinsurance?.loading ?? 0)) * (claimRate * ceded)',
    'claimRate * ceded',
    'models/treaty',
  ),
]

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
    'sensitivity/core/combinators.ts',
    'sample(random.fork(), paths)',
    'sample(random.copy(), paths)',
    'sensitivity/chunks',
  ),
  fault(
    'A guided claim without its gain',
    'sensitivity/sampling/guided/sampling.ts',
    'guide.logGain(step.gains, this.size)',
    '0.9 * guide.logGain(step.gains, this.size)',
    'sensitivity/guided',
  ),
  fault(
    'Small claims without their variance',
    'models/process/small-claims.ts',
    'claimRate * found.variance',
    '0.9 * claimRate * found.variance',
    'sensitivity/guided',
  ),
  fault(
    'Algorithm A without the ruin that no one claim decides',
    'sensitivity/methods/algorithm-a.ts',
    'if (needsNoGuide(model, question))',
    'if (model.claimRate > 0)',
    'sensitivity/ways-to-ruin',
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
    '({ ...measure, exponent: 0 })',
    '({ ...measure, theta: 1.005 * measure.theta, exponent: 0 })',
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
    'models/parts/treaty.ts',
    '(1 + spec.loading) * (claimRate * ceded)',
    'claimRate * ceded',
    'models/treaty',
  ),
  fault(
    'Payments that do not decay while the reserve crosses a band',
    'models/process/drift.ts',
    'payout * Math.exp(-decay * taken)',
    'payout',
    'models/flows',
  ),
  fault(
    'A dip between two claims overlooked',
    'models/process/drift.ts',
    'const isDown = lowest < segment.from',
    'const isDown = position(segment, x, payout, decay, left) < segment.from',
    'models/flows',
  ),
  fault(
    "A Brownian bridge's chance of crossing without its factor 2",
    'models/process/flow.ts',
    '-0.5 * variance * Math.log(uniform)',
    '-variance * Math.log(uniform)',
    'system/dynamics-formulas',
  ),
  fault(
    'One claim too many under a limit on their number',
    'models/process/follow.ts',
    'count === maxClaims',
    'count > maxClaims',
    'system/dynamics-formulas',
  ),
  fault(
    'A Voronoi cell that ignores points beyond its furthest vertex',
    'models/geometry/voronoi.ts',
    '> 4 * cell.squaredReach',
    '> cell.squaredReach',
    'models/geometry/shapes',
  ),
  fault(
    "An empty cluster's stopping set left empty, as Lemma 6 prints it",
    'models/geometry/boolean.ts',
    'if (members.length === 0) return { members, stoppingSet }',
    'if (members.length === 0) return { members, stoppingSet: [] }',
    'sensitivity/spatial/derivatives',
  ),
  fault(
    'Pivotal points counted without their sign',
    'sensitivity/spatial/pivotal.ts',
    'sum + effectOfOwn(functional, trial, point)',
    'sum + Math.abs(effectOfOwn(functional, trial, point))',
    'sensitivity/spatial/derivatives',
  ),
  fault(
    "A root's error not divided by the slope",
    'optimizers/robbins-monro.ts',
    'Math.hypot(noise / slope,',
    'Math.hypot(noise,',
    'optimizers/robbins-monro',
  ),
  fault(
    'The last Newton step taken the wrong way',
    'optimizers/robbins-monro.ts',
    'average.point[0] - correction',
    'average.point[0] + correction',
    'optimizers/robbins-monro',
  ),
  fault(
    'Errors of independent batches added, and not in quadrature',
    'optimizers/averaging.ts',
    'Math.hypot((1 - share) * x, share * b[i])',
    '(1 - share) * x + share * b[i]',
    'optimizers/robbins-monro',
  ),
  fault(
    "A constraint's price off by the factor −log ψ₀",
    'optimizers/constrained/settling.ts',
    'own + priceOf(z) * ratio * sample.slope[i]',
    'own + priceOf(z) * ratio * ell * sample.slope[i]',
    'optimizers/optimize',
  ),
]

/**
 * The error of an empirical law, by the bootstrap. Answering for every resample would take minutes, so resamples
 * are ranked by their first-order effect on ψ, and only those at the rank that is wanted are answered for.
 * That effect is the mean influence of its claims: solved by the transform, or else read from the derivatives of ψ by the weights of size classes.
 * The rank has Efron's correction for skewness (BCa), whose bias and acceleration are equal for a mean.
 */
import type { Model } from '../../../models/model.js'
import { normalTail } from '../../../models/numerics/special.js'
import { type Random, stream } from '../../../models/random/stream.js'
import { type Influence, influenceOn } from '../../../sensitivity/solvers/transform/influence.js'
import { meanOf, spreadOf } from '../../../sensitivity/fitting/condense.js'
import { LawSpec } from '../../../models/codecs/law-spec.js'
import { type Part, withEntry } from '../study.js'
import type { Slopes, Source } from './data-error.js'

const CLASS_RATIO = 4
const [FEWEST_RESAMPLES, MOST_RESAMPLES] = [200, 2000]
/** A large sample gets fewer resamples, down to the fewest. */
const MOST_DRAWS = 1e7
/** One resample has chance features beyond its rank, so this share of them on either side is pooled with it. */
const POOLED = 0.002

/** Cut at the mean, and at ever larger multiples of it that leave room below the largest claim. */
function sizeClasses(sorted: Float64Array): Float64Array[] {
  const [mean, largest] = [meanOf(sorted), sorted[sorted.length - 1]]
  const cuts = [-Infinity, mean]
  for (let cut = CLASS_RATIO * mean; 2 * cut < largest; cut *= CLASS_RATIO) cuts.push(cut)
  return cuts
    .map((from, k) => sorted.filter((x) => x > from && x <= (cuts[k + 1] ?? Infinity)))
    .filter(({ length }) => length > 0)
}

/** Linear between the knots, and beyond them. */
function interpolated(xs: readonly number[], ys: readonly number[], x: number): number {
  let k = 1
  while (k < xs.length - 1 && xs[k] < x) k++
  return ys[k - 1] + ((ys[k] - ys[k - 1]) * (x - xs[k - 1])) / (xs[k] - xs[k - 1])
}

function resample(values: Float64Array, random: Random): Float64Array {
  const drawn = new Float64Array(values.length)
  for (let i = 0; i < drawn.length; i++) drawn[i] = values[Math.floor(random.uniform() * values.length)]
  return drawn
}

/** `path` is where the empirical law stands in the model, and `share` its share of the claims, if that is known. There is no source where all claims are alike. */
export function sampleSources(
  { values, above = -1 }: Extract<LawSpec, { law: 'empirical' }>,
  { path, share }: Omit<Part, 'law'>,
  seed: string,
): Source[] {
  const sorted = Float64Array.from(values.filter((x) => x > above)).sort()
  const [n, classes] = [sorted.length, sizeClasses(sorted)]
  if (classes.length < 2) return []
  const weights = classes.map(({ length }) => length / n)
  // Claims of 0 alone are no law, so a class has next to nothing in their place.
  const components = classes.map((claims) => ({
    law: 'empirical',
    values: claims.map((x) => x || 1e-12 * sorted[n - 1]),
  }))
  const count = Math.max(FEWEST_RESAMPLES, Math.min(MOST_RESAMPLES, Math.round(MOST_DRAWS / n)))

  const byClasses = async (model: Model, slopes: Slopes): Promise<Influence> => {
    const byWeight = await slopes(
      withEntry(model, path, { law: 'mixture', weights, components }),
      weights.map((_, k) => `${path}.weights.${k}`),
      weights.map((weight) => Math.sqrt((weight * (1 - weight)) / n)),
    )
    return { sizes: classes.map(meanOf), effects: byWeight.map((slope, k) => slope * (1 - weights[k])) }
  }

  const effectOn: Source['effectOn'] = async (model, slopes) => {
    const { sizes, effects } =
      (share && influenceOn(model, sorted, share)) || (await byClasses(model, slopes))
    const influence = sorted.map((x) => interpolated(sizes, effects, x))
    const [mean, spread] = [meanOf(influence), spreadOf(influence)]
    const skew = meanOf(influence.map((x) => ((x - mean) / spread) ** 3)) / (6 * Math.sqrt(n))
    const source = stream(`${seed}/${path}`)
    const ranked = Array.from({ length: count }, () => source.fork())
      .map((random) => ({ random, effect: meanOf(resample(influence, random.copy())) }))
      .sort((a, b) => a.effect - b.effect)
    return {
      spread: spread / Math.sqrt(n),
      shift: (deviate, from) => {
        const corrected = skew + (skew + deviate) / Math.max(1e-9, 1 - skew * (skew + deviate))
        const rank = Math.min(count - 1, Math.floor(count * normalTail(-corrected)))
        const reach = Math.floor(count * POOLED)
        const pooled = ranked
          .slice(Math.max(0, rank - reach), rank + reach + 1)
          .flatMap(({ random }) => Array.from(resample(sorted, random.copy())))
        return withEntry(from, path, { law: 'empirical', values: pooled })
      },
    }
  }
  return [{ name: 'sample', effectOn }]
}

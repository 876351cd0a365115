/**
 * Paths of the reserve that end in ruin, drawn from their law given ruin.
 *
 * On a path that has not been ruined, the next claim ruins it with chance P(Z > reserve). Every claim of a batch
 * of paths is weighed by that chance, and one is drawn by weight and given a size above the reserve. Light tails
 * are simulated under the tilt that makes ruin typical, and the weight then includes the likelihood ratio.
 */
import * as E from 'fp-ts/lib/Either.js'
import { isClassical } from '../../models/capabilities.js'
import { claimAbove } from '../../models/laws/quantiles.js'
import { ruinTilt, tiltBy } from '../../models/lundberg.js'
import { expectedClaims, type Model } from '../../models/model.js'
import { Draws } from '../../models/random/sampler.js'
import { type Random, stream } from '../../models/random/stream.js'
import { exponential } from '../../models/random/ziggurat.js'
import { dynamicRuinPath, TOO_MANY_CLAIMS } from './dynamic-paths.js'
import { unavailable } from './section.js'

/** The corners of the path, in order of time. The last is below zero, or at zero where ruin came between claims. */
export type RuinPath = readonly { readonly time: number; readonly reserve: number }[]

export interface RuinPaths {
  readonly paths: readonly RuinPath[]
  /** They are paths given ruin by this time, which may be infinite. */
  readonly until: number
}

const MOST_PATHS_IN_BATCH = 200
/** A batch ends after the path that takes it past this many claims. */
const CLAIMS_IN_BATCH = 1e5
const MOST_CLAIMS = 2e5
/** With no tilt and no horizon, a path is followed for as long as the profit takes to earn the capital this often. */
const EARNINGS = 4

export function ruinPaths(model: Model, count: number, seed: string): RuinPaths {
  if (!isClassical(model)) {
    const draw = dynamicRuinPath(model)
    return { paths: Array.from({ length: count }, (_, i) => draw(stream(seed, i))), until: model.horizon }
  }
  const { claimRate, claims, premium, capital, horizon } = model
  if (claimRate === 0) throw unavailable('there are no claims, so no path ends in ruin')
  const { theta, gain, exponent, drift } = E.getOrElse(() => tiltBy(model, 0))(ruinTilt(model))
  const profit = premium - expectedClaims(model)
  const patience =
    horizon === Infinity && !(drift > 0) ? (EARNINGS * (capital + 10 * claims.mean)) / profit : horizon
  const typical = Math.min(horizon, drift > 0 ? capital / drift : Infinity)
  if (typical < Infinity && claimRate * gain * typical > MOST_CLAIMS) throw unavailable(TOO_MANY_CLAIMS)
  const until = Math.min(patience, MOST_CLAIMS / (claimRate * gain))
  const sampler = claims.sampler(theta)

  /** Calls `visit` just before each claim, until it returns false or the path ends. */
  const walk = (random: Random, visit: (time: number, before: number, after: number) => boolean): void => {
    const sizes = new Draws(sampler, random)
    for (let time = 0, paid = 0, after = capital; after >= 0;) {
      time += exponential(random) / (claimRate * gain)
      const before = capital + premium * time - paid
      const size = sizes.next()
      paid += size
      after = before - size
      if (time > until || !visit(time, before, after)) return
    }
  }

  const draw = (random: Random): RuinPath => {
    let best: { readonly key: number; readonly time: number; readonly start: Random } | undefined
    for (let i = 0, seen = 0; i < MOST_PATHS_IN_BATCH && seen < CLAIMS_IN_BATCH; i++) {
      const start = random.fork()
      walk(start.copy(), (time, before) => {
        // The largest of log weight + a Gumbel variate is a draw by weight.
        const key = theta * before + exponent * time + claims.logTail(before) - Math.log(exponential(random))
        if (key > (best?.key ?? -Infinity)) best = { key, time, start }
        return ++seen > 0
      })
    }
    if (!best) throw unavailable('no path came within reach of ruin')
    const [last, path] = [best.time, [{ time: 0, reserve: capital }]]
    walk(best.start, (time, before, after) => {
      const reserve = time < last ? after : before - claimAbove(claims, before, random.uniform())
      path.push({ time, reserve: before }, { time, reserve })
      return time < last
    })
    return path
  }
  return { paths: Array.from({ length: count }, (_, i) => draw(stream(seed, i))), until }
}

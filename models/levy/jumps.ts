/**
 * A model whose Lévy losses are claims (after Asmussen and Rosiński). The jumps beyond a threshold join its own claims. The
 * smaller ones become a change of the premium, noise, and claims of one size, with the same first four cumulants.
 */
import { has } from '../capabilities.js'
import { discrete } from '../laws/discrete.js'
import type { Law } from '../laws/law.js'
import { mixture } from '../laws/mixture.js'
import { keeping } from '../lazy.js'
import { linesOf } from '../book.js'
import type { Model } from '../model.js'
import { lowered } from '../process/small-claims.js'
import { jumpsBeyond, type Levy, momentBeyond, momentUpTo } from './measure.js'

/** A change of the capital or the premium must leave the very same law, and one of the intensity the same parts. */
const [parts, pooled] = [keeping<readonly Law[]>(32), keeping<Law>(32)]

/** Why the jumps cannot be taken for claims, if they cannot. */
export const whyNoClaims = (model: Model): string | false =>
  (model.dynamics.interarrivalTimes ?? model.dynamics.settlement ?? model.calendar.mixing) !== undefined ||
  model.dynamics.maxClaims < Infinity ||
  linesOf(model).some(({ model: { spec }, mixing, yearly }) => mixing ?? yearly ?? spec.season ?? spec.trend)
    ? 'Lévy losses are simulated only beside Poisson claims that are paid at once, with no mixing, season, trend or yearly terms'
    : false

export const capabilitiesAsClaims = (model: Model): Model['capabilities'] =>
  has(model, 'noCalendar') && model.dynamics.barrier === Infinity
    ? ['independentClaims', ...model.capabilities]
    : model.capabilities

/** For `centre` and its neighbours alike. */
export function asClaims(centre: Levy, threshold: number): (model: Model) => Model {
  const size = momentUpTo(centre, 4, threshold) / momentUpTo(centre, 3, threshold)
  const of = (model: Model): Model => {
    const { levy = centre, volatility, rule } = model.dynamics
    const { index, tempering } = levy
    const [standIns, large] = [momentUpTo(levy, 3, threshold) / size ** 3, momentBeyond(levy, 0, threshold)]
    const outflow =
      (index < 1 ? momentUpTo(levy, 1, threshold) : -momentBeyond(levy, 1, threshold)) - standIns * size
    const rates = [model.claimRate, standIns, large]
    const key = [index, tempering, threshold, size]
    const claims = pooled(model.claims, [...rates, ...key], () =>
      mixture(rates, [
        model.claims,
        ...parts(asClaims, key, () => [discrete([size]), jumpsBeyond(levy, threshold)]),
      ]),
    )
    const variance = momentUpTo(levy, 2, threshold) - standIns * size * size
    return {
      ...model,
      claimRate: model.claimRate + standIns + large,
      claims,
      losses: claims,
      covers: [],
      lines: [],
      programme: undefined,
      premium: model.premium - outflow,
      dynamics: {
        ...model.dynamics,
        levy: undefined,
        volatility: Math.sqrt(volatility ** 2 + variance),
        rule: rule && lowered(rule, outflow),
      },
      capabilities: capabilitiesAsClaims(model),
      origin: { model, of },
    }
  }
  return of
}

import type { ModelSpec } from '../codecs/model-spec.js'
import { arrivals, claimRate, maxClaims } from './arrivals.js'
import { mixing, ruinAt, season, trend } from './calendar.js'
import { capital, horizon } from './capital.js'
import { claims } from './claims.js'
import { diffusion } from './diffusion.js'
import { discount, dividends } from './dividends.js'
import { expenses } from './expenses.js'
import { levy } from './levy.js'
import { lines } from './lines.js'
import type { Part } from './part.js'
import { policy } from './policy.js'
import { premium } from './premium.js'
import { settlement } from './settlement.js'
import { treaty } from './treaty.js'

/** By their keys in the file. They are built, and their parameters are listed, in this order. */
export const PARTS = {
  claimRate,
  arrivals,
  claims,
  policy,
  levy,
  premium,
  mixing,
  lines,
  capital,
  horizon,
  maxClaims,
  volatility: diffusion,
  settlement,
  expenses,
  reinsurance: treaty,
  season,
  trend,
  ruinAt,
  dividends,
  discount,
}

export type PartKey = keyof typeof PARTS

/** The parts that a spec has, each with what the spec gives for it. */
export const partsOf = (spec: ModelSpec): { key: PartKey; part: Part<unknown>; given: unknown }[] =>
  (Object.keys(PARTS) as PartKey[])
    .map((key) => ({ key, part: PARTS[key] as Part<unknown>, given: spec[key] }))
    .filter(({ given }) => given !== undefined)

/** Any model as a book of lines, whose claim rates, losses and premiums follow the calendar. */
import { has } from './capabilities.js'
import type { Law } from './laws/law.js'
import { scaled } from './laws/scaled.js'
import { keeping } from './lazy.js'
import type { Model } from './model.js'
import type { Mixing } from './parts/calendar.js'
import { ratesOf } from './process/premium.js'
import type { Programme } from './reinsurance/programme.js'
import { hasYearlyTerms } from './reinsurance/terms.js'

export interface Calendar {
  readonly mixing: Mixing | undefined
  /** Its mean is 1. */
  readonly season: readonly number[]
  /** As forces: each grows by e to this power in a year. */
  readonly trend: Readonly<Record<'claimRate' | 'claims' | 'premium', number>>
  readonly isYearEnd: boolean
}

export const NO_CALENDAR: Calendar = {
  mixing: undefined,
  season: [1],
  trend: { claimRate: 0, claims: 0, premium: 0 },
  isYearEnd: false,
}

/** With a calendar, the work grows with the years. */
export const MOST_YEARS = 200

export interface Line extends Pick<Model, 'claimRate' | 'losses' | 'covers'>, Omit<Calendar, 'isYearEnd'> {
  readonly model: Model
  /** Its treaty, if that has yearly terms. `covers` leaves those out. */
  readonly yearly: Programme | undefined
}

/** The factor at the top of a model is common to all its lines, and so is no line's own. */
export function linesOf(book: Model): Line[] {
  const lineOf = (model: Model): Line => ({
    model,
    claimRate: model.claimRate,
    losses: model.losses,
    covers: model.covers,
    yearly: model.programme && hasYearlyTerms(model.programme) ? model.programme : undefined,
    ...model.calendar,
  })
  return book.lines.length > 0
    ? book.lines.map(({ model }) => lineOf(model))
    : [{ ...lineOf(book), mixing: undefined }]
}

/** The line's total is bounded by its treaty, whatever its `covers` leave of a claim. */
export const isCapped = ({ yearly }: Line): boolean =>
  yearly !== undefined && yearly.isCapped && !yearly.isCeded

/** ∫ e^{force × t} dt between two times. */
export const grown = (force: number, from: number, to: number): number =>
  force === 0 ? to - from : (Math.exp(force * from) * Math.expm1(force * (to - from))) / force

export const seasonAt = ({ season }: Line, time: number): number =>
  season[Math.min(season.length - 1, Math.floor((time % 1) * season.length))]

/** The claim rate, with every mixing factor at 1. */
export const rateAt = (line: Line, time: number): number =>
  line.claimRate * seasonAt(line, time) * Math.exp(line.trend.claimRate * time)

/** The two times, and those between them at which a year's parts meet, for each of these numbers of parts. */
export function cutsOf(parts: readonly number[], from: number, to: number): number[] {
  const cuts = new Set([from, to])
  for (const count of new Set(parts))
    for (let k = Math.floor(from * count) + 1; k / count < to; k++) cuts.add(k / count)
  return [...cuts].sort((a, b) => a - b)
}

/** The stretches of time for which a mixing factor is drawn. */
export function periodsOf(
  mixing: Mixing | undefined,
  horizon: number,
): (readonly [from: number, to: number])[] {
  const cuts = mixing && !mixing.persistent ? cutsOf([1], 0, horizon) : [0, horizon]
  return cuts.slice(1).map((to, k) => [cuts[k], to])
}

const inflated = keeping<Law>(64)

/** The law of what the line pays of a loss at this time. */
export function lawAt({ losses, covers, trend }: Line, time: number): Law {
  const factor = Math.exp(trend.claims * time)
  return covers.reduce(
    (law, cover) => cover.law(law),
    factor === 1 ? losses : inflated(losses, [factor], () => scaled(losses, factor)),
  )
}

/** What the line pays of a loss at this time. The loss is at the level of time 0. */
export function paidOf({ covers, trend }: Line, loss: number, time: number): number {
  let size = trend.claims === 0 ? loss : loss * Math.exp(trend.claims * time)
  for (let c = 0; c < covers.length; c++) size = covers[c].size(size)
  return size
}

/** What growth adds to the premium up to a time, net of the expenses that grow with it. */
export function growthOf(book: Model): ((time: number) => number) | undefined {
  const growing = new Map<number, number>()
  for (const { model, trend } of linesOf(book))
    if (trend.premium !== 0)
      growing.set(
        trend.premium,
        (growing.get(trend.premium) ?? 0) + model.netShare * ratesOf(model.gross.premium)[0],
      )
  const [forces, rates] = [[...growing.keys()], [...growing.values()]]
  const upTo = (time: number): number => {
    let sum = 0
    for (let k = 0; k < forces.length; k++)
      sum += rates[k] * (Math.expm1(forces[k] * time) / forces[k] - time)
    return sum
  }
  return forces.length > 0 ? upTo : undefined
}

/** The net premium up to the horizon, where it does not depend on the reserve. */
export const earned = (book: Model): number =>
  book.premium * book.horizon + (growthOf(book)?.(book.horizon) ?? 0)

/** The time from the last change of the year or the season to the horizon. A slope by the horizon is that within it. */
export function lastStretchOf(book: Model): number {
  if (has(book, 'noCalendar')) return book.horizon
  const cuts = cutsOf([1, ...linesOf(book).map(({ season }) => season.length)], 0, book.horizon)
  return book.horizon - cuts[cuts.length - 2]
}

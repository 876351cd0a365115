/** The figures of a random book, by `cross-entropy` and by `transform`. */
import * as E from 'fp-ts/lib/Either.js'
import { orThrow } from '../models/failure.js'
import { type Model, parseModel } from '../models/model.js'
import { parameters } from '../models/parameters.js'
import { type Random, stream } from '../models/random/stream.js'
import * as R from '../src/index.js'
import { evenly, logEvenly, oneOf } from './random-books.js'
import { randomCalendarBook } from './random-calendars.js'

/** What is asked of the transform. It gives a quantile far more closely, and its bounds count in the error. */
const KNOWN_TO = 0.05
/** A simulation is planned for this error, which keeps its pilot short. */
const SIMULATED = { relError: 0.05, threads: 1 } as const
/** Two equal values may differ by this share of their size. */
const ROUNDING = 1e-9
/** `cross-entropy` is not meant for a ψ below this. */
const LEAST_PSI = 1e-4

export interface Trial {
  /** Such as `var`, `var: derivative` or `losses: allocation`. */
  readonly figure: string
  /** The parameter of a derivative, or the place of a figure in the result of `losses`. */
  readonly detail: string
  readonly found: R.Estimate
  readonly truth: R.Estimate
  /** The distance between them, in standard errors. */
  readonly miss: number
  /** The run had all its paths in time. */
  readonly isFinished: boolean
}

export interface Effort {
  readonly paths: number
  readonly maxSeconds: number
  readonly seed: string
}

/** Books take these in turn. `losses` is rare, since it takes up to fifteen simulations. */
const SUBJECTS = [...Array.from({ length: 3 }, () => ['ruin', 'var', 'tvar']).flat(), 'losses']

export interface SweptBook {
  /** A quantity's name, or `losses`. */
  readonly subject: string
  readonly model: Model
  readonly level: number
  readonly random: Random
}

const halfWidthOf = ({ interval: [low, high] }: R.Estimate): number => (high - low) / 2

function trial(figure: string, detail: string, found: R.Estimate, truth: R.Estimate, paths: number): Trial {
  const error = Math.max(found.standardError, halfWidthOf(found) / 2)
  const combined = Math.hypot(error, halfWidthOf(truth), ROUNDING * truth.value)
  const miss = found.value === truth.value ? 0 : (found.value - truth.value) / combined
  return { figure, detail, found, truth, miss, isFinished: found.paths >= paths }
}

const SOLVED = { method: 'transform', relError: KNOWN_TO, threads: 1 } as const

/** Book number `index` of a seed. For ψ, its capital is near its value at risk, where that is positive. */
export async function sweptCalendarBook(seed: string, index: number): Promise<SweptBook> {
  const subject = SUBJECTS[index % SUBJECTS.length]
  for (const random = stream(seed, index); ;) {
    const [spec, level] = [randomCalendarBook(random), 1 - logEvenly(random, 1e-3, 0.1)]
    const book = parseModel(JSON.parse(JSON.stringify(spec)))
    if (E.isLeft(book)) continue
    if (subject === 'ruin' && book.right.calendar.isYearEnd && book.right.horizon > 1) continue
    if (subject !== 'ruin') return { subject, model: book.right, level, random }
    const quantile = await R.estimate({ ...SOLVED, of: 'var', level })(book.right)()
    if (E.isLeft(quantile)) continue
    const capital = Math.max(quantile.right.value * evenly(random, 0.9, 1.1), book.right.claims.mean)
    return { subject, model: orThrow(parseModel({ ...book.right.spec, capital })), level, random }
  }
}

/** A quantity and its derivative by a random parameter. There are none where the transform gives none. */
async function ofQuantity(
  { subject: of, model, level, random }: SweptBook,
  effort: Effort,
): Promise<Trial[]> {
  const { path } = oneOf(random, parameters(model))
  const question = { of, level: of === 'ruin' ? undefined : level, wrt: [path] }
  const solved = await R.sensitivity({ ...question, ...SOLVED })(model)()
  if (E.isLeft(solved) || (of === 'ruin' && solved.right.estimate.value < LEAST_PSI)) return []
  const options = { ...question, ...SIMULATED, ...effort, method: 'cross-entropy' } as const
  const { estimate, derivatives } = await R.toPromise(R.sensitivity(options)(model))
  return [
    trial(of, '', estimate, solved.right.estimate, effort.paths),
    trial(`${of}: derivative`, path, derivatives[0], solved.right.derivatives[0], effort.paths),
  ]
}

type Placed = readonly [figure: string, place: string, estimate: R.Estimate | null]

function figuresIn(result: R.LossesResult): Placed[] {
  const lines = Object.entries(result.lines ?? {})
  return [
    ...[['book', result] as const, ...lines].flatMap(([name, part]) =>
      (['gross', 'ceded', 'net'] as const).flatMap((basis) =>
        Object.entries(part[basis]).map(([key, one]): Placed => [key, `${name} ${basis}`, one]),
      ),
    ),
    ...lines.map(([name, { allocation }]): Placed => ['allocation', name, allocation]),
  ]
}

async function ofLosses({ model, level }: SweptBook, effort: Effort): Promise<Trial[]> {
  const truths = figuresIn(await R.toPromise(R.losses({ level, threads: 1 })(model)))
  const simulated = figuresIn(await R.toPromise(R.losses({ ...SIMULATED, ...effort, level })(model)))
  return simulated.flatMap(([key, place, found], i) => {
    const [, , truth] = truths[i]
    if ((found === null) !== (truth === null)) throw new Error(`only one method has ${place} ${key}`)
    return found && truth && found.paths > 0 && truth.paths === 0
      ? [trial(`losses: ${key}`, place, found, truth, effort.paths)]
      : []
  })
}

export const trialsOf = (book: SweptBook, effort: Effort): Promise<Trial[]> =>
  (book.subject === 'losses' ? ofLosses : ofQuantity)(book, effort)

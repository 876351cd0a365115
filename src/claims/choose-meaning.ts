/** The columns that say what a row means: which claim it is of, how many it stands for, and its limit. */
import { holdsMoney } from './choose-amount.js'
import {
  columnsNamed,
  holdsDates,
  holdsReferences,
  isWhole,
  listed,
  most,
  rises,
  statedColumn,
} from './columns.js'
import {
  DATE_RANK,
  dateRank,
  mayNameCount,
  namesCensoring,
  namesClaimAlone,
  namesClaimId,
  namesCount,
  namesDeductible,
  namesLimit,
  namesPayment,
  namesPolicy,
  namesReference,
  namesSomeId,
  namesSumInsured,
  namesTransaction,
  namesValuation,
} from './headers.js'
import type { Column } from './layout.js'
import { isAmount } from './parse-amount.js'
import { type ClaimsRead, refusal } from './reading.js'
import type { Cell } from './types.js'

/** As the value of an option, it says that no column has this meaning. */
export const NONE = 'none'

export interface Meaning {
  readonly claimId: Column | undefined
  /** With `claimId`: the date of the loss and the policy, which the rows of one claim share. */
  readonly loss: Column | undefined
  readonly policy: Column | undefined
  /** With `claimId`: what puts the rows of one claim in order. */
  readonly sequence: Column | undefined
  readonly count: Column | undefined
  readonly limit: Column | undefined
  readonly deductible: Column | undefined
  readonly censored: Column | undefined
  readonly by: Column | undefined
}

export interface Context {
  readonly columns: readonly Column[]
  readonly amount: Column
  readonly meaning: Meaning
}

const YES = /^(?:1(?:\.0+)?|t|true|y|yes|x|ja?|wahr|oui|vrai|s[ií]m?|censored|capped)$/i
const NO =
  /^(?:0(?:\.0+)?|f|false|n|no|nein|nee|nej|falsch|non|faux|n[aã]o|uncensored|not censored|observed|exact)$/i

/** Undefined for a cell that says neither yes nor no. */
export const flagIn = (cell: Cell): boolean | undefined =>
  YES.test(String(cell)) ? true : NO.test(String(cell)) ? false : undefined

const holdsFlags = (column: Column): boolean => most(column, (cell) => flagIn(cell) !== undefined)
const saysCensored = (cell: Cell): boolean => /^(?:censored|capped)$/i.test(String(cell))
const repeats = ({ sample }: Column): boolean => new Set(sample).size < sample.length

/** A bare "Claim" heads references if its cells have digits and are not money. */
const holdsClaimIds = (column: Column): boolean =>
  namesClaimId(column.header) ||
  (column.role === 'claim' &&
    namesClaimAlone(column.header) &&
    !/s$/i.test(column.header) &&
    !holdsMoney(column) &&
    !holdsFlags(column) &&
    most(column, (cell) => /\d/.test(String(cell))))

const holdsCounts = (column: Column): boolean =>
  column.kind === 'number' &&
  (namesCount(column.header) ||
    (mayNameCount(column.header) &&
      column.sample.every(isWhole) &&
      !holdsReferences(column, true) &&
      (/s$/i.test(column.header) || !rises(column))))

/** A valuation comes first, then the date of a payment, then any date that is not the loss's. */
function sequenceOf(columns: readonly Column[]): Column | undefined {
  const dated = columns.filter(holdsDates)
  const valued = columns.filter(
    ({ kind, role }) => (kind === 'number' || kind === 'date') && role !== 'amount' && role !== 'side',
  )
  const ranked = (rank: number): Column[] => dated.filter(({ header }) => dateRank(header) === rank)
  const valuations = valued.filter(({ header }) => namesValuation(header))
  const varying = valuations.filter(({ sample }) => new Set(sample).size > 1)
  return [
    ...varying,
    ...dated.filter(({ header }) => namesTransaction(header)),
    ...valuations,
    ...ranked(DATE_RANK.unspecified).reverse(),
    ...ranked(DATE_RANK.nearLoss).reverse(),
  ].at(0)
}

export function chooseMeaning(all: readonly Column[], amount: Column, reading: ClaimsRead): Meaning {
  const { options } = reading
  const columns = all.filter((column) => column !== amount)
  const choose = (
    name: 'claimId' | 'count' | 'limit' | 'by',
    test: (column: Column) => boolean,
  ): Column | undefined => {
    const wanted = options[name]
    const option = reading.option(name)
    if (wanted === undefined) {
      const found = columns.filter(test)
      if (found.length > 1)
        throw refusal(`${listed(found)} could each be the column for ${option}. Choose one, or ${NONE}.`)
      return found.at(0)
    }
    const word = String(wanted)
    if (name !== 'by' && word.toLowerCase() === NONE && columnsNamed(all, word).length === 0) return undefined
    if (name === 'limit' && (typeof wanted === 'number' || isAmount(word))) return undefined
    const column = statedColumn(all, word, option)
    if (column === amount) throw refusal(`${option} names ${listed([amount])}, which holds the amounts.`)
    return column
  }
  const find = (test: (header: string) => boolean, kind?: Column['kind']): Column | undefined =>
    columns.find((column) => test(column.header) && (kind === undefined || column.kind === kind))

  const count = choose(
    'count',
    (column) => holdsCounts(column) && (namesCount(column.header) || !find(namesCount)),
  )
  // Of two references, one that never repeats shows that each row is a claim.
  const plain = columns.filter(
    (column) => column !== count && column.kind !== 'empty' && holdsClaimIds(column),
  )
  const hasEntries = namesPayment(amount.header) || find(namesValuation, 'date') !== undefined
  const ids =
    plain.length === 0 && hasEntries ? columns.filter(({ header }) => namesReference(header)) : plain
  const claimId = choose('claimId', (column) =>
    ids.every(repeats) ? ids.includes(column) : column === ids.find((id) => !repeats(id)),
  )
  const reference = columns.find(
    (column) => column !== count && namesSomeId(column.header) && repeats(column),
  )
  if (reference && !claimId && options.claimId === undefined && !count)
    reading.warn(
      `${listed([reference])} repeats, but each row counts as a claim. If its rows belong together, name it with ${reading.option('claimId')}.`,
    )
  const limit = choose(
    'limit',
    (column) => column.kind === 'number' && namesLimit(column.header) && !holdsFlags(column),
  )
  const isFlag = limit !== undefined && holdsFlags(limit)
  const isOpen = options.limit === undefined
  const cap = isFlag ? undefined : (limit ?? (isOpen ? find(namesSumInsured, 'number') : undefined))
  const flags = columns.find(
    (column) =>
      (namesCensoring(column.header) || namesLimit(column.header) || column.sample.some(saysCensored)) &&
      holdsFlags(column),
  )
  return {
    claimId,
    loss:
      claimId && columns.find((column) => holdsDates(column) && dateRank(column.header) === DATE_RANK.loss),
    policy: claimId && find(namesPolicy),
    sequence: claimId && sequenceOf(columns),
    count,
    limit: cap,
    deductible: cap && find(namesDeductible, 'number'),
    censored: isFlag ? limit : String(options.limit).toLowerCase() === NONE ? undefined : flags,
    by: choose('by', () => false),
  }
}

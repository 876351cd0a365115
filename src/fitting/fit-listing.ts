/** Cuts a listing to its period and into its lines, and fits each. */
import { badInput, blaming } from '../../models/failure.js'
import { MOST_LINES } from '../../models/parts/lines.js'
import { quote } from '../../models/wording.js'
import { moveTogether } from '../../sensitivity/fitting/count-checks.js'
import { aboutLine } from '../../sensitivity/fitting/record.js'
import { exposedCalendar } from './exposure.js'
import { fitLine, type FittedLine } from './fit-line.js'
import { calendarOf, frequencyOf } from './frequency.js'
import { lineNames } from './line-names.js'
import type { FitOptions, Spelling } from './options.js'
import { type Coverage, coverageOf } from './period-of-fit.js'
import { type Claims, sampleOf } from './sample.js'

export interface FittedListing {
  readonly years: number
  readonly lines: readonly FittedLine[]
  /** Absent where the listing is fitted as a whole. */
  readonly names: readonly string[] | undefined
  readonly notes: readonly string[]
  readonly warnings: readonly string[]
}

interface Group {
  readonly name?: string
  readonly value?: string
  readonly members: Uint32Array
}

function checkDates({ dates }: Claims, { period }: Coverage, options: FitOptions, spell: Spelling): void {
  const needy = (['inflation', 'exposure', 'mixing', 'trend'] as const).find((option) => options[option])
  if (!dates && needy) throw badInput(`the claims have no dates, which ${spell(needy)} needs`)
  if (!period && options.years === undefined && (options.horizon ?? options.premium) !== undefined)
    throw badInput(`the claims have no dates, so a premium or a horizon needs ${spell('years')}`)
}

function groupsOf({ amounts, lines }: Claims, { holds }: Coverage, spell: Spelling): Group[] {
  const inPeriod = new Uint32Array(amounts.length).map((_, i) => i).filter(holds)
  if (!lines) return [{ members: inPeriod }]
  if (lines.names.length > MOST_LINES)
    throw badInput(
      `the column of ${spell('by')} has ${lines.names.length} values, and a model at most ${MOST_LINES} lines`,
    )
  const members = lines.names.map((): number[] => [])
  for (const i of inPeriod) members[lines.of[i]].push(i)
  return lineNames(lines.names).map((name, k) => ({
    name,
    value: lines.names[k],
    members: Uint32Array.from(members[k]),
  }))
}

export async function fitListing(
  claims: Claims,
  options: FitOptions,
  spell: Spelling,
): Promise<FittedListing> {
  const coverage = coverageOf(claims.dates, options, spell)
  checkDates(claims, coverage, options, spell)
  const { period, years } = coverage
  const exposed =
    period && options.exposure !== undefined
      ? await exposedCalendar(options.exposure, period, claims.dates?.resolution === 'year', spell)
      : undefined
  const calendar = exposed ?? (period && calendarOf(period))
  const all = groupsOf(claims, coverage, spell)
  const isEmpty = ({ name, members }: Group): boolean =>
    name !== undefined && !members.some((i) => claims.amounts[i] > 0)
  const groups = all.filter((group) => !isEmpty(group))
  if (groups.length === 0) throw badInput('no line has a claim above 0 in the period')
  const lines = groups.map(({ name, members }) => {
    try {
      const sample = sampleOf(claims, members, period, options, spell)
      return fitLine(sample, frequencyOf(sample, calendar, years, options, spell), options)
    } catch (error) {
      if (name === undefined) throw error
      return blaming(`line ${quote(name)}`)(error)
    }
  })
  const ofLines = (key: 'notes' | 'warnings'): string[] =>
    lines.flatMap((line, k) => line[key].map((sentence) => aboutLine(groups[k].name, sentence)))
  const residuals = lines.map((line) => line.residuals).filter(({ length }) => length > 0)
  return {
    years,
    lines,
    names: claims.lines && groups.flatMap(({ name }) => name ?? []),
    notes: [
      ...coverage.notes,
      ...(exposed?.notes ?? []),
      ...groups.flatMap(({ name, value }) =>
        name === value ? [] : [`The line ${quote(value)} is named ${quote(name)}.`],
      ),
      ...ofLines('notes'),
    ],
    warnings: [
      ...coverage.warnings,
      ...(exposed?.warnings ?? []),
      ...all
        .filter(isEmpty)
        .map(({ name }) => aboutLine(name, 'it has no claims in the period, and is left out')),
      ...ofLines('warnings'),
      ...(moveTogether(residuals)
        ? [
            "the lines' yearly counts rise and fall together. The model takes them to be independent, and may understate ruin; a mixing.cv at its top is a shock that they share",
          ]
        : []),
    ],
  }
}

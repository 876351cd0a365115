import { exception, RuinwiseError } from '../../models/failure.js'
import { quote } from '../../models/wording.js'
import type { ClaimsData, LeftOutRow, ReadOptions } from './types.js'

const LONGEST_LIST = 100
const LINES_IN_A_WARNING = 5
/** More than a worksheet can have, so that one number can stand for a sheet and a row in it. */
export const ROWS_IN_A_SHEET = 2 ** 24

export const refusal = (message: string): RuinwiseError => exception('file', message)

export const flagFor = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`

/** One read of one file: its options, and the record of what was decided on the user's behalf. */
export class ClaimsRead {
  /** What the user's own program calls the place of a record. */
  unit: 'line' | 'row' = 'line'
  /** The names of several sheets that are read as one table. */
  sheets: readonly string[] = []
  private readonly notes: string[] = []
  private readonly rowNotes: string[] = []
  private readonly warnings: string[] = []
  private readonly leftOut = new Map<string, { lines: number[]; count: number; warn: boolean }>()

  constructor(readonly options: ReadOptions) {}

  option(name: keyof ReadOptions): string {
    return (this.options.optionName ?? flagFor)(name)
  }

  at(line: number): string {
    return `${this.unit} ${this.place(line)}`
  }

  private place(line: number): string {
    const { sheet, line: row } = this.locate(line)
    return sheet === undefined ? String(row) : `${row} of ${quote(sheet)}`
  }

  private locate(line: number): Omit<LeftOutRow, 'reason'> {
    if (this.sheets.length === 0) return { line }
    return { line: line % ROWS_IN_A_SHEET, sheet: this.sheets[Math.floor(line / ROWS_IN_A_SHEET)] }
  }

  note(sentence: string): void {
    this.notes.push(sentence)
  }

  /** A note on why the claims are not the rows. */
  noteRows(sentence: string): void {
    this.note(sentence)
    this.rowNotes.push(sentence)
  }

  warn(sentence: string): void {
    this.warnings.push(sentence)
  }

  /** A row that could be mistaken for a claim gets a warning; a title or a comment is only listed. */
  leaveOut(line: number, reason: string, warn: boolean): void {
    const group = this.leftOut.get(reason) ?? { lines: [], count: 0, warn }
    this.leftOut.set(reason, group)
    if (group.count++ < LONGEST_LIST) group.lines.push(line)
  }

  /** Such as "line 4" or "lines 4, 9, 11, 12, 20 and 31 more". */
  list(lines: readonly number[], count: number = lines.length): string {
    const shown = lines.slice(0, LINES_IN_A_WARNING).map((line) => this.place(line))
    const more = count > shown.length ? ` and ${count - shown.length} more` : ''
    return `${this.unit}${count === 1 ? '' : 's'} ${shown.join(', ')}${more}`
  }

  record(): Pick<ClaimsData, 'notes' | 'rowNotes' | 'warnings' | 'leftOut' | 'leftOutCount'> {
    const groups = [...this.leftOut].map(([reason, group]) => ({ reason, ...group }))
    const rows = groups.flatMap(({ reason, lines }) => lines.map((line): LeftOutRow => ({ line, reason })))
    const warnings = groups
      .filter(({ warn }) => warn)
      .map(({ reason, lines, count }) => `Left out ${this.list(lines, count)}: ${reason}.`)
    return {
      notes: this.notes,
      rowNotes: this.rowNotes,
      warnings: [...this.warnings, ...warnings],
      leftOut: rows
        .sort((a, b) => a.line - b.line)
        .slice(0, LONGEST_LIST)
        .map(({ line, reason }) => ({ ...this.locate(line), reason })),
      leftOutCount: groups.reduce((sum, { count }) => sum + count, 0),
    }
  }
}

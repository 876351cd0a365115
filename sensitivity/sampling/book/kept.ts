/** What the insurer keeps of the claims on a path, as its treaties' years go by. */
import { paidOf } from '../../../models/book.js'
import { Account } from '../../../models/reinsurance/account.js'
import type { Layout } from './layout.js'
import type { BookPath } from './paths.js'

/** For each line, a change of a loss into the one that a neighbouring model would have had. */
export type Resizing = readonly (((loss: number, uniform: number) => number) | undefined)[]

export class Kept {
  /** The reinstatement premium that the latest claim brought. */
  premium = 0.5
  /** For each line that has yearly terms. */
  readonly accounts: readonly (Account | undefined)[]
  private readonly yearly: readonly Account[]

  constructor(
    private readonly layout: Layout,
    private readonly resizing: Resizing = [],
  ) {
    this.accounts = layout.lines.map(({ yearly }) => yearly && new Account(yearly))
    this.yearly = this.accounts.filter((account) => account !== undefined)
  }

  /** To be called as each cell starts. */
  enter(cell: number): void {
    if (this.yearly.length > 0 && this.layout.cuts[cell] % 1 === 0)
      for (const account of this.yearly) account.open()
  }

  /** Of the claim that is event k. */
  of(path: BookPath, k: number, cell: number): number {
    const i = path.lines[k]
    const line = this.layout.lines[i]
    const resize = this.resizing[i]
    const account = this.accounts[i]
    const loss = resize ? resize(path.losses[k], (path.jitter + k * Math.SQRT2) % 1) : path.losses[k]
    const isSmall = loss <= line.threshold
    const size = isSmall ? line.small[cell].size : paidOf(line, loss, path.times[k])
    const kept = !account ? size : isSmall ? account.smallClaims(size) : account.claim(size)
    this.premium = account ? account.premium : 0
    return kept
  }
}

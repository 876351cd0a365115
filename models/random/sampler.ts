import type { Random } from './stream.js'

/**
 * Fills an array with independent draws. Drawing in blocks keeps each law's loop tight,
 * and lets one path loop serve every law without a call for each claim.
 */
export type Sampler = (random: Random, out: Float64Array) => void

/** A sampler from a function that makes one draw. */
export const oneByOne =
  (draw: (random: Random) => number): Sampler =>
  (random, out) => {
    for (let i = 0; i < out.length; i++) out[i] = draw(random)
  }

const SMALLEST_BLOCK = 8
const LARGEST_BLOCK = 512

/** Hands out a sampler's draws one at a time, from a stream of its own. */
export class Draws {
  private block = new Float64Array(0)
  private position = 0
  private readonly random: Random

  constructor(
    private readonly sampler: Sampler,
    random: Random,
  ) {
    this.random = random.fork()
  }

  next(): number {
    if (this.position === this.block.length) this.refill()
    return this.block[this.position++]
  }

  private refill(): void {
    const { length } = this.block
    if (length < LARGEST_BLOCK) this.block = new Float64Array(Math.max(SMALLEST_BLOCK, 4 * length))
    this.sampler(this.random, this.block)
    this.position = 0
  }
}

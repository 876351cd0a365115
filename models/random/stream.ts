import seedrandom from 'seedrandom'

/**
 * A stream of random numbers: xoshiro128++ (Blackman and Vigna).
 * It is written out here because the path loops spend most of their time in it.
 */
export class Random {
  constructor(
    private a: number,
    private b: number,
    private c: number,
    private d: number,
  ) {}

  /** 32 random bits, as a signed integer. */
  bits(): number {
    const { a, b } = this
    const sum = (a + this.d) | 0
    const c = this.c ^ a
    const d = this.d ^ b
    this.a = a ^ d
    this.b = b ^ c
    this.c = c ^ (b << 9)
    this.d = (d << 11) | (d >>> 21)
    return (((sum << 7) | (sum >>> 25)) + a) | 0
  }

  /** Uniform on (0, 1), both ends excluded, with 52 random bits. */
  uniform(): number {
    return ((this.bits() >>> 6) * 0x4000000 + (this.bits() >>> 6) + 0.5) * 2 ** -52
  }

  /** A stream that gives the same numbers as this one from here on. */
  copy(): Random {
    return new Random(this.a, this.b, this.c, this.d)
  }

  /** A new stream, unrelated to this one. */
  fork(): Random {
    return new Random(this.mixed(), this.mixed(), this.mixed(), this.mixed() | 1)
  }

  private mixed(): number {
    const x = Math.imul(this.bits(), 0x9e3779b1)
    return Math.imul(x ^ (x >>> 15), 0x85ebca6b)
  }
}

/** A stream that a uniform variate determines, so that each replay of a path can have the same one. */
export function streamOf(uniform: number): Random {
  const [high, low] = [Math.floor(uniform * 2 ** 26), (uniform * 2 ** 52) & 0x3ffffff]
  return new Random(
    Math.imul(high, 0x9e3779b1),
    Math.imul(low, 0x85ebca6b),
    high ^ 0x5bd1e995,
    low ^ 0x27d4eb2f,
  )
    .fork()
    .fork()
}

/** Stream number `index` of a seed. The same pair gives the same numbers on every machine. */
export function stream(seed: string, index = 0): Random {
  // ARC4 repeats a short key, so "ab" and "abab" would agree without the length in front.
  const source = seedrandom(`${index}/${seed.length}/${seed}\0`)
  return new Random(source.int32(), source.int32(), source.int32(), source.int32() | 1)
}

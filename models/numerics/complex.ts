/** Complex numbers, for code outside the hot loops. */
export interface Complex {
  readonly re: number
  readonly im: number
}

export const complex = (re: number, im = 0): Complex => ({ re, im })

export const ZERO = complex(0)

export const plus = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im)

export const minus = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im)

export const scale = (a: Complex, by: number): Complex => complex(a.re * by, a.im * by)

export const times = (a: Complex, b: Complex): Complex =>
  complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re)

export const conjugate = ({ re, im }: Complex): Complex => complex(re, -im)

export const squaredSize = ({ re, im }: Complex): number => re * re + im * im

export const size = (a: Complex): number => Math.sqrt(squaredSize(a))

export const over = (a: Complex, b: Complex): Complex => times(a, scale(conjugate(b), 1 / squaredSize(b)))

export const exp = ({ re, im }: Complex): Complex => polar(Math.exp(re), im)

/** log(1 + z), which keeps its digits at a small z. */
export const log1p = ({ re, im }: Complex): Complex =>
  complex(Math.log1p(re * (2 + re) + im * im) / 2, Math.atan2(im, 1 + re))

export const polar = (radius: number, angle: number): Complex =>
  complex(radius * Math.cos(angle), radius * Math.sin(angle))

/** e^z − 1, which keeps its digits at a small z. */
export const expm1 = ({ re, im }: Complex): Complex =>
  complex(Math.expm1(re) * Math.cos(im) - 2 * Math.sin(im / 2) ** 2, Math.exp(re) * Math.sin(im))

/** Arithmetic on truncated power series, by the fast Fourier transform. */
import FFT from 'fft.js'

/** Products of real series, modulo x^size − 1. */
function cyclic(size: number): (a: Float64Array) => (b: Float64Array) => Float64Array {
  const fft = new FFT(size)
  const spectrum = (series: Float64Array): Float64Array => {
    const [padded, out] = [new Float64Array(size), new Float64Array(2 * size)]
    padded.set(series)
    fft.realTransform(out, padded)
    return out
  }
  return (a) => {
    const first = spectrum(a)
    return (b) => {
      const product = spectrum(b)
      for (let i = 0; i <= size; i += 2) {
        const [re, im] = [product[i], product[i + 1]]
        product[i] = re * first[i] - im * first[i + 1]
        product[i + 1] = re * first[i + 1] + im * first[i]
      }
      fft.completeSpectrum(product)
      const complex = new Float64Array(2 * size)
      fft.inverseTransform(complex, product)
      const real = new Float64Array(size)
      for (let i = 0; i < size; i++) real[i] = complex[2 * i]
      return real
    }
  }
}

const DIRECT = 64

/** 1/a(x), to as many terms as `a` has, which is a power of two. Newton's iteration doubles them each time. */
export function reciprocal(a: Float64Array): Float64Array {
  const inverse = new Float64Array(a.length)
  for (let n = 0; n < Math.min(DIRECT, a.length); n++) {
    let sum = n === 0 ? 1 : 0
    for (let k = 1; k <= n; k++) sum -= a[k] * inverse[n - k]
    inverse[n] = sum / a[0]
  }
  for (let known = DIRECT; known < a.length; known *= 2) {
    const times = cyclic(2 * known)(inverse.subarray(0, known))
    const correction = times(times(a.subarray(0, 2 * known)).subarray(known))
    for (let k = 0; k < known; k++) inverse[known + k] = -correction[k]
  }
  return inverse
}

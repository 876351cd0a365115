/** x (x − 1) … (x − n + 1). */
export function fallingFactorial(x: number, n: number): number {
  let product = 1
  for (let k = 0; k < n; k++) product *= x - k
  return product
}

export const factorial = (n: number): number => fallingFactorial(n, n)

export const binomial = (n: number, k: number): number => fallingFactorial(n, k) / factorial(k)

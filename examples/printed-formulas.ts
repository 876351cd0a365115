// Two estimators as their papers print them, and with one factor mended. `unbiased` tells which is which.
import fc from 'fast-check'
import { fromPath } from 'ruinwise'
import { type EstimatorFor, models, unbiased } from 'ruinwise/verify'

interface Random {
  uniform(): number
}

const wait = (random: Random, rate: number): number => -Math.log(random.uniform()) / rate

/** Bordenave and Torrisi's Theorem 7, for claims of size 1. It prints the added claim's term without κ. */
const theorem7 =
  (isMended: boolean): EstimatorFor =>
  ({ claimRate, premium, capital }) => {
    // The adjustment coefficient solves λ(κ − 1) = cw, where κ = e^w.
    let w = 1
    for (let i = 0; i < 500; i++) w = Math.log1p((premium * w) / claimRate)
    const kappa = Math.exp(w)
    const loss = (claims: number, time: number): number => claims - premium * time
    const phi = (times: readonly number[]): number => {
      const last = times.findIndex((time, i) => loss(i + 1, time) > capital)
      return Math.exp(-w * loss(last + 1, times[last]))
    }
    return fromPath(2, (random) => {
      const times: number[] = []
      let ruin = 0
      do times.push((ruin += wait(random, claimRate * kappa)))
      while (loss(times.length, ruin) <= capital)
      const added = phi([...times, ruin * random.uniform()].sort((a, b) => a - b))
      const plain = phi(times)
      return [plain, ruin * (isMended ? kappa * added - plain : added + (kappa - 2) * plain)]
    })
  }

/** Rojas-Nandayapa and Asmussen's Algorithm B, for claims with tail (1 + x)^−3. It prints 1 − ρ for its leading ρ. */
const algorithmB =
  (isMended: boolean): EstimatorFor =>
  ({ claimRate, premium, capital, horizon }) => {
    const rho = claimRate / 2 / premium
    // A Pareto variate above x. Ladder heights have the shape 2.
    const above = (x: number, shape: number, random: Random): number =>
      (1 + x) * random.uniform() ** (-1 / shape) - 1
    return fromPath(1, (random) => {
      const heights: number[] = []
      while (random.uniform() < rho) heights.push(above(0, 2, random))
      const threshold = Math.max(0, ...heights, capital - heights.reduce((a, b) => a + b, 0))
      heights.splice(Math.floor(random.uniform() * (heights.length + 1)), 0, above(threshold, 2, random))
      // The reserve that was lost before each ladder step, up to ruin, has to be earned within the horizon.
      let needed = 0
      for (let k = 0, sum = 0; sum <= capital && k < heights.length; sum += heights[k++])
        needed += above(heights[k], 3, random) - heights[k]
      for (let time = 0; needed < premium * horizon; needed += above(0, 3, random)) {
        time += wait(random, claimRate)
        if (premium * time > needed)
          return [((isMended ? rho : 1 - rho) * heights.length) / (1 + threshold) ** 2]
      }
      return [0]
    })
  }

const unitClaims = models({ claims: fc.constant({ law: 'constant', value: 1 }) })
const paretoClaims = models({ claims: fc.constant({ law: 'pareto', shape: 3, scale: 1 }), horizon: true })

for (const isMended of [false, true]) {
  const properties = {
    'Theorem 7': unbiased(unitClaims, theorem7(isMended), { wrt: ['claimRate'], paths: 100_000 }),
    'Algorithm B': unbiased(paretoClaims, algorithmB(isMended)),
  }
  for (const [name, property] of Object.entries(properties)) {
    const { failed, counterexample, errorInstance } = await fc.check(property, {
      seed: 1,
      numRuns: 5,
      endOnFailure: true,
    })
    console.log(`${name}, ${isMended ? 'mended' : 'as printed'}: ${failed ? 'BIASED' : 'no bias found'}`)
    if (failed) console.log(`  ${String(errorInstance)}\n  on ${JSON.stringify(counterexample?.[0])}`)
  }
}

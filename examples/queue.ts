// A functional of your own, on worker threads: a queue's mean workload against Pollaczek and Khinchine's formula.
import { checkStoppingSet, poissonModel, sensitivity, toPromise } from 'ruinwise'

const intensity = 0.5
const model = await toPromise(
  poissonModel({ functional: new URL('workload.js', import.meta.url), intensity }),
)
await toPromise(checkStoppingSet()(model))

const { estimate, derivatives } = await toPromise(sensitivity({ relError: 0.02 })(model))

// λ E[S²]/(2(1 − λ E[S])) and its derivative, for service times S that are uniform on (0, 2).
const exact = [(2 * intensity) / (3 * (1 - intensity)), 2 / (3 * (1 - intensity) ** 2)]
for (const [i, { value, standardError }] of [estimate, ...derivatives].entries()) {
  const name = i === 0 ? 'mean workload' : 'its derivative by the arrival rate'
  console.log(`${name} ${value.toFixed(3)} ± ${standardError.toFixed(3)} (exact: ${exact[i].toFixed(3)})`)
}

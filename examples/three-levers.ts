// The cheapest mix of premium, capital and retention that keeps ψ at 0.5 %, when capital costs 0.4 % in a unit of time.
import { loadModel, optimize, toPromise } from 'ruinwise'

const model = await toPromise(loadModel('examples/treaty.yaml'))
const { parameters, objective } = await toPromise(
  optimize({
    vary: { premium: [1, 3], capital: [0, 300], 'reinsurance.retention': [0.5, 100] },
    cost: { premium: 1, capital: 0.004 },
    target: 0.005,
  })(model),
)

for (const { parameter, value, standardError } of [...parameters, { parameter: 'cost', ...objective }]) {
  console.log(`${parameter} ${value.toPrecision(4)} ± ${standardError.toPrecision(1)}`)
}

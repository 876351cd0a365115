// ψ over a grid of capitals, and when and how deep ruin is if it comes.
import { loadModel, type ProfileResult, ruinCurve, ruinDeficit, ruinTime, toPromise } from 'ruinwise'

const model = await toPromise(loadModel('examples/liability.yaml'))

function show(title: string, { points }: ProfileResult): void {
  console.log(title)
  for (const { at, value, standardError } of points)
    console.log(`  ${at}: ${value.toPrecision(3)} ± ${standardError.toPrecision(1)}`)
}

show('ψ by capital', await toPromise(ruinCurve({ capitals: [500, 1000, 2000, 4000], relError: 0.01 })(model)))
show('P(time ≤ t | ruin)', await toPromise(ruinTime({ times: [0.25, 0.5, 0.75], relError: 0.01 })(model)))
show(
  'P(deficit ≤ y | ruin)',
  await toPromise(ruinDeficit({ deficits: [100, 1000, 10000], relError: 0.01 })(model)),
)

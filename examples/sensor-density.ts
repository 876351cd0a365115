// The density of sensors that best trades coverage against cost.
import { intensityCurve, loadModel, optimizeIntensity, toPromise } from 'ruinwise'

const [lossIfUnseen, sensorPrice] = [50_000, 200] // for a square kilometre, and for one sensor
const model = await toPromise(loadModel('examples/sensors.yaml'))

const { value, standardError, achieved } = await toPromise(
  optimizeIntensity({
    between: [1, 500],
    weight: -lossIfUnseen,
    cost: (density) => lossIfUnseen + sensorPrice * density,
  })(model),
)

// Coverage is 1 − exp(−density × the mean area that a sensor sees), so this optimum is also known exactly.
const area = (Math.PI * (0.15 ** 3 - 0.05 ** 3)) / (3 * (0.15 - 0.05))
const exact = Math.log((lossIfUnseen * area) / sensorPrice) / area
console.log(`best density ${value.toFixed(1)} ± ${standardError.toFixed(1)} (exact: ${exact.toFixed(1)})`)
console.log(`coverage there ${achieved.value.toFixed(3)} ± ${achieved.standardError.toFixed(3)}`)

const { points } = await toPromise(intensityCurve({ intensities: [25, 30, 40, 50, 55] })(model))
for (const { at, interval, reliable } of points)
  console.log(
    `coverage at ${at}: ${interval.map((end) => end.toFixed(3)).join(' to ')}${reliable ? '' : ' (not reliable)'}`,
  )

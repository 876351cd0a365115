import { expect, test } from 'vitest'
import { orThrow } from '../../models/failure.js'
import { runChunk } from '../../sensitivity/core/chunks.js'
import { buildEstimator } from '../../sensitivity/job.js'
import { estimate, toPromise } from '../../src/index.js'
import { Ledger } from '../../src/running/ledger.js'
import { Runner } from '../../src/running/runner.js'
import { Workers } from '../../src/running/workers.js'
import { GAMMA, model } from '../support/models.js'

const BUILT_WORKER = new URL('../../dist/lib/worker.js', import.meta.url)
const estimatorSpec = { model: GAMMA, method: 'tilt', derivatives: [{ path: 'claimRate', order: 1 }] }
const job = { estimator: orThrow(buildEstimator(estimatorSpec)), seed: 'threads', estimatorSpec }

/** Starts the workers first, so that the run shares its chunks however quick the machine is. */
async function runWith(count, entry, goal) {
  const workers = new Workers(count, entry)
  if (count > 0) await workers.compute({ seed: '', paths: 1, from: 0, to: 1 }, estimatorSpec)
  let shared = 0
  const compute = workers.compute.bind(workers)
  workers.compute = (...slice) => (shared++, compute(...slice))
  const runner = new Runner({ threads: count + 1, maxSeconds: Infinity }, workers)
  const { reading } = await runner.run(job, goal).finally(() => runner.close())
  return { reading, shared, warnings: runner.warnings }
}

test.each([
  { paths: 300_001 },
  { paths: Infinity, wanted: ({ paths, standardErrors }) => paths * (standardErrors[0] / 2e-5) ** 2 },
])('one seed gives the same bits at any thread count', async (goal) => {
  const [alone, together] = [await runWith(0, BUILT_WORKER, goal), await runWith(2, BUILT_WORKER, goal)]
  expect(together.shared).toBeGreaterThan(0)
  expect(together.warnings).toEqual([])
  expect(together.reading).toEqual(alone.reading)
})

test('a worker that dies in mid-run costs only time', async () => {
  const dying = new URL('../support/dying-worker.js', import.meta.url)
  const [alone, together] = [
    await runWith(0, dying, { paths: 300_000 }),
    await runWith(1, dying, { paths: 300_000 }),
  ]
  expect(together.warnings).toEqual([expect.stringMatching(/worker thread failed/)])
  expect(together.reading).toEqual(alone.reading)
})

test('chunks that come back in any order give one result', () => {
  const goal = { paths: 5000 }
  const [forward, backward] = [1, -1].map((direction) => {
    const ledger = new Ledger(job.estimator, goal)
    const indices = Array.from({ length: ledger.issue(Infinity)[1] }, (_, i) => i).sort(
      (a, b) => direction * (a - b),
    )
    for (const i of indices) ledger.enter(i, runChunk(job.estimator, 'order', i, goal.paths))
    return ledger.reading()
  })
  expect(forward.paths).toBe(5000)
  expect(backward).toEqual(forward)
})

test('an abort, here from the progress callback, returns the estimate so far', async () => {
  const [controller, seen] = [new AbortController(), []]
  const onProgress = (progress) => seen.push(progress) === 2 && controller.abort()
  const result = await toPromise(
    estimate({ relError: 1e-9, threads: 1, signal: controller.signal, onProgress })(model(GAMMA)),
  )
  expect(result).toMatchObject({
    converged: false,
    paths: seen[1].paths,
    value: seen[1].value,
    warnings: [expect.stringMatching(/interrupted/)],
  })
  expect(seen[1].paths).toBeGreaterThan(seen[0].paths)
})

test('a time limit returns the estimate so far', async () => {
  const result = await toPromise(estimate({ relError: 1e-9, threads: 1, maxSeconds: 1e-3 })(model(GAMMA)))
  expect(result).toMatchObject({ converged: false, warnings: [expect.stringMatching(/time limit/)] })
  expect(result.value).toBeCloseTo(0.0434, 2)
})

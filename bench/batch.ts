/** The time and the peak memory of batches of calibrations. After `npm run build`: npm run bench:batch [ROWS ...] */
import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { availableParallelism, cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'

const COMMAND = fileURLToPath(new URL('../dist/cli/ruinwise.js', import.meta.url))
const FLAGS = ['--for', 'premium', '--target', '0.005']

/** A gamma law whose shape is not whole has no formula for ψ, so every row is found by Robbins-Monro. */
const BASE = {
  claimRate: 10,
  claims: { law: 'gamma', shape: 2.5, rate: 1 },
  premium: { loading: 0.2 },
  capital: 100,
}

const spread = (i: number, step: number): number => (i * step) % 1

const scenario = (i: number): string =>
  [5 + 45 * spread(i, Math.SQRT2), 0.6 + 3.3 * spread(i, Math.PI), 40 + 160 * spread(i, Math.E)]
    .map((x) => x.toFixed(4))
    .join(',')

const REPORT_USAGE = `process.on('exit', () => console.log(JSON.stringify(process.resourceUsage())))`

interface Line {
  readonly status: string
  readonly result?: { readonly method: string }
}

function measure(folder: string, rows: number): string {
  const [model, table, output, hook] = ['model.json', 'table.csv', `${rows}.jsonl`, 'usage.mjs'].map((name) =>
    join(folder, name),
  )
  writeFileSync(model, JSON.stringify(BASE))
  writeFileSync(hook, REPORT_USAGE)
  writeFileSync(
    table,
    ['claimRate,claims.shape,capital', ...Array.from({ length: rows }, (_, i) => scenario(i + 1))].join('\n'),
  )
  const started = performance.now()
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    [
      '--import',
      pathToFileURL(hook).href,
      COMMAND,
      'batch',
      'calibrate',
      model,
      '--table',
      table,
      ...FLAGS,
      '-o',
      output,
    ],
    { encoding: 'utf8' },
  )
  const seconds = (performance.now() - started) / 1000
  if (status !== 0) throw new Error(stderr)
  const { userCPUTime, maxRSS } = JSON.parse(stdout) as NodeJS.ResourceUsage
  const lines = readFileSync(output, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line) as Line)
  const iterated = lines.filter(
    ({ status, result }) => status === 'ok' && result?.method === 'robbins-monro',
  ).length
  return `| ${rows} | ${iterated} | ${seconds.toFixed(1)} | ${(userCPUTime / 1e6).toFixed(1)} | ${Math.round(maxRSS / 1024)} |`
}

const folder = mkdtempSync(join(tmpdir(), 'ruinwise-'))
try {
  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}\n`)
  console.log(
    '| Rows | Converged by Robbins-Monro | Seconds | User CPU seconds | Peak memory, MiB |\n| --- | --- | --- | --- | --- |',
  )
  for (const rows of process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1000, 10_000])
    console.log(measure(folder, rows))
} finally {
  rmSync(folder, { recursive: true })
}

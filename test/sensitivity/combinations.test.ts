/** docs/notes/combinations.md is this test's snapshot. `npx vitest run combinations --update` rewrites it. */
import { format } from 'prettier'
import { expect, test } from 'vitest'
import { applicable, choose } from '../../sensitivity/methods.js'
import { model } from '../support/models.js'
import { answers } from '../support/statistics.js'

const PARTS = {
  renewal: { claimRate: undefined, arrivals: { law: 'gamma', shape: 2, rate: 2 } },
  'premium rule': { premium: { rate: 1.5, interest: 0.05 } },
  delay: { settlement: { pattern: 'exponential', mean: 1 } },
  noise: { volatility: 0.5 },
}
const LIGHT = { law: 'gamma', shape: 2, rate: 2 }
const HEAVY = { law: 'pareto', shape: 3, scale: 2 }
const COLUMNS = {
  'Light tail': { claims: LIGHT },
  'Light tail, horizon': { claims: LIGHT, horizon: 4 },
  'Heavy tail': { claims: HEAVY },
  'Heavy tail, horizon': { claims: HEAVY, horizon: 4 },
}
const SHORT = {
  'asmussen-rubinstein': 'AR',
  'virtual-rpa': 'RPA',
  'theorem-7': 'T7',
  'finite-difference': 'FD',
  'algorithm-a': 'A',
  'algorithm-b': 'B',
  'asmussen-kroese': 'AK',
}
const PSI = { derivatives: [], relError: 0.005 }

const combinations = Object.keys(PARTS).reduce(
  (all, name) => [...all, ...all.map((names) => [...names, name])],
  [[]],
)
const modelOf = (names, column) =>
  model(
    Object.assign({ claimRate: 1, premium: 1.5, capital: 2 }, column, ...names.map((name) => PARTS[name])),
  )

function cell(m) {
  const chosen = choose('auto', m, PSI).right?.method.name
  const names = applicable(m, PSI).filter((name) => !name.startsWith('phantom'))
  return (
    names
      .map((name) => (name === chosen ? `**${SHORT[name] ?? name}**` : (SHORT[name] ?? name)))
      .join(', ') || 'refused'
  )
}

test('the table of combinations is up to date', async () => {
  const rows = combinations
    .toSorted((a, b) => a.length - b.length)
    .map((names) => [
      names.join(' + ') || 'classical',
      ...Object.values(COLUMNS).map((column) => cell(modelOf(names, column))),
    ])
  const header = ['Model', ...Object.keys(COLUMNS)]
  const page = `# Which method serves which model

The code writes this table. The light tail is Erlang, which is phase-type, as are the renewal waits; \`exact\` needs that. The premium rule is interest. \`auto\`'s choice for ψ is in bold.

${[header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')}

${Object.entries(SHORT)
  .map(([name, short]) => `${short}: \`${name}\``)
  .join('. ')}. Both phantom methods apply wherever RPA does.
`
  await expect(await format(page, { parser: 'markdown' })).toMatchFileSnapshot(
    '../../docs/notes/combinations.md',
  )
})

test('every combination with a horizon runs by crude simulation', () => {
  for (const names of combinations) {
    for (const claims of [LIGHT, HEAVY]) {
      const [{ value }] = answers('crude', modelOf(names, { claims, horizon: 4, capital: 0.3 }), {
        paths: 300,
      })
      expect(value > 0 && value < 1, names.join()).toBe(true)
    }
  }
})

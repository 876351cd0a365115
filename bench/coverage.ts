// How often 95 % intervals hold the truth. Arguments: the number of seeds, and a pattern that picks cases.
import { CASES } from './coverage-cases.js'
import { coverage } from './coverage-count.js'

const [seeds = '1000', pattern = ''] = process.argv.slice(2)

const percent = (share: number): string => `${(100 * share).toFixed(1)} %`
const print = (...cells: readonly string[]): void => console.log(`| ${cells.join(' | ')} |`)

const header = ['Model', 'Method', '`--rel-error`', 'Value or root', 'Derivative (order)', 'Runs that warn']
print(...header)
print(...header.map(() => '---'))
for (const study of CASES.filter(({ name, method, of = '' }) =>
  new RegExp(pattern).test(`${name} ${method} ${of}`.trim()),
)) {
  const [first, ...slopes] = await coverage(study, Number(seeds))
  print(
    study.name,
    `\`${study.method}\`${study.root ? ` for ${study.root}` : ''}${study.of ? ` of \`${study.of}\`` : ''}`,
    String(study.relError),
    percent(first.covered),
    slopes.map(({ covered }) => `${percent(covered)} (${study.order})`).join(),
    percent(first.warned),
  )
}

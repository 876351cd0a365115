// Examples 1 and 2 of Rojas-Nandayapa and Asmussen. It prints a table, and draws docs/notes/heavy-tails.svg.
import { writeFileSync } from 'node:fs'
import * as Plot from '@observablehq/plot'
import { parseHTML } from 'linkedom'
import { HARDWARE, markdown, modelOf, time, type Timing } from './timing.js'

const EXAMPLES: Readonly<Record<string, (capital: number) => number>> = {
  't = u': (u) => u,
  't = √u': Math.sqrt,
}
const COLOURS: Readonly<Record<string, string>> = {
  'algorithm-a': '#1f5fa8',
  'algorithm-b': '#c2571a',
  crude: '#666',
}
const CAPITALS = [100, 180, 320, 560, 1000]

interface Row extends Timing {
  readonly example: string
  readonly capital: number
  readonly method: string
}

const rows: Row[] = []
for (const [example, horizonFor] of Object.entries(EXAMPLES)) {
  for (const capital of CAPITALS) {
    const claims = { law: 'pareto', shape: 1.5, scale: 1 }
    const model = await modelOf({
      claimRate: 1 / 3,
      claims,
      premium: 1,
      capital,
      horizon: horizonFor(capital),
    })
    for (const method of Object.keys(COLOURS))
      rows.push({ example, capital, method, ...(await time(model, { method })) })
  }
}

const PANELS: Readonly<Record<string, (row: Row) => number>> = {
  'Estimate of ψ': ({ value }) => value,
  'Variance of one path over ψ²': ({ variance, value }) => variance / value ** 2,
  'Seconds to a 1 % error': ({ secondsToOnePercent }) => secondsToOnePercent,
}
const [WIDTH, HEIGHT] = [320, 240]

function panel(example: string, title: string, column: number, line: number): string {
  const [data, y] = [rows.filter((row) => row.example === example), PANELS[title]]
  const colour = ({ method }: Row): string => COLOURS[method]
  const chart = Plot.plot({
    document: parseHTML('<html></html>').document,
    width: WIDTH,
    height: HEIGHT,
    marginLeft: 48,
    marginRight: 70,
    marginTop: 28,
    marginBottom: 36,
    x: { type: 'log', label: 'capital u', ticks: [100, 300, 1000], tickFormat: 'd' },
    y: {
      type: 'log',
      label: `${title}, ${example}`,
      labelArrow: 'none',
      grid: true,
      ticks: 4,
      tickFormat: '~g',
    },
    marks: [
      Plot.line(data, { x: 'capital', y, z: 'method', stroke: colour, marker: 'dot' }),
      column === 0
        ? null
        : Plot.text(
            data.filter(({ capital }) => capital === 1000),
            { x: 'capital', y, text: 'method', fill: colour, dx: 6, textAnchor: 'start' },
          ),
    ],
  })
  return `<g transform="translate(${column * WIDTH} ${line * HEIGHT})">${chart.outerHTML}</g>`
}

const panels = Object.keys(EXAMPLES).flatMap((example, line) =>
  Object.keys(PANELS).map((title, column) => panel(example, title, column, line)),
)
writeFileSync(
  'docs/notes/heavy-tails.svg',
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${3 * WIDTH} ${2 * HEIGHT}" color="#222"><rect width="100%" height="100%" fill="white"/>${panels.join('')}</svg>\n`,
)

const short = (x: number): string => x.toExponential(1)
console.log(`${HARDWARE}.\n`)
console.log(
  markdown([
    ['Horizon', 'u', 'Method', 'Estimate', 'Variance', 'Variance/ψ²', 'Variance × seconds'],
    ...rows.map(({ example, capital, method, value, variance, secondsPerPath }) => [
      example,
      String(capital),
      method,
      value.toPrecision(3),
      short(variance),
      (variance / value ** 2).toPrecision(2),
      short(variance * secondsPerPath),
    ]),
  ]),
)

/** The large claims against the laws that were fitted to them. */
import type { LawSpec } from '../../../models/codecs/law-spec.js'
import { buildLaw } from '../../../models/laws/build.js'
import { tail as tailOf } from '../../../models/laws/law.js'
import { fittedLines, type RecordedLine } from '../../../sensitivity/fitting/record.js'
import { type Block, type Section, type Series, text } from '../blocks.js'
import { amount, lawName, share } from '../words.js'

const MOST_OTHERS = 4
const POINTS = 120

/** P(Z ≥ x), which is what a claim's rank measures. */
const atLeast = (claims: LawSpec, x: number): number => tailOf(buildLaw(claims, 'claims'), x * (1 - 1e-8))

function chartOf({ name: line, spec, record }: RecordedLine): { block: Block; figures: object[] }[] {
  if (!record.tail) return []
  const { count, alternatives = [], censored } = record
  const { amounts, ranks } = record.tail
  const observed = amounts.map((x, i) => ({ x, y: ranks[i] / count }))
  const [least, most] = [Math.min(...amounts), 2 * Math.max(...amounts)]
  const sizes = Array.from({ length: POINTS + 1 }, (_, i) => least * (most / least) ** (i / POINTS))
  const laws = [
    { claims: spec.claims, name: `This model: ${lawName(spec.claims)}` },
    ...alternatives
      .slice(0, MOST_OTHERS)
      .map(({ claims, fits }) => ({ claims, name: `${lawName(claims)}${fits ? '' : ' (rejected)'}` })),
  ]
  const lines = laws.map(({ claims, name }, i): Series => ({
    name,
    mark: i === 0 ? 'line' : 'dashes',
    colour: [0, 1, 2, 4, 5][i],
    points: sizes.map((x) => ({ x, y: atLeast(claims, x) })),
  }))
  const sharesAt = (x: number): string[] => laws.map(({ claims }) => share(atLeast(claims, x)))
  const limits =
    censored === undefined ? '' : ' The dots are Kaplan-Meier estimates of the losses before limits.'
  const block: Block = {
    kind: 'chart',
    caption: `The share of claims of at least each size${line === undefined ? '' : `, in ${line}`}. Both scales are logarithmic.${limits}`,
    chart: {
      x: { label: 'Claim size', isLog: true },
      y: { label: 'Share of claims', isLog: true, unit: 'probability', domain: [0.1 / count, 1] },
      series: [...lines, { name: 'Observed claims', mark: 'dots', colour: 3, points: observed }],
    },
    table: {
      header: ['Claim size', 'Observed', ...laws.map(({ name }) => name)],
      rows: observed.filter((_, i) => i % 4 === 0).map(({ x, y }) => [amount(x), share(y), ...sharesAt(x)]),
    },
  }
  const figures = observed.map(({ x, y }) => ({
    ...(line !== undefined && { line }),
    at: x,
    observed: y,
    model: atLeast(spec.claims, x),
  }))
  return [{ block, figures }]
}

export const tail: Section = {
  key: 'tail',
  title: 'The large claims against the fitted laws',
  applies: ({ model }) => fittedLines(model.spec).some(({ record }) => record.tail),
  build: async ({ model }) => {
    const charts = fittedLines(model.spec).flatMap(chartOf)
    return {
      blocks: [
        text(
          'A law that falls below the dots on the right makes large claims too rare, and so understates ruin. Beyond the last dot, the data say nothing.',
        ),
        ...charts.map(({ block }) => block),
      ],
      figures: charts.flatMap(({ figures }) => figures),
    }
  },
}

/** The result at the horizon: its distribution, the value at risk beside ψ, where the premium goes, and each line's share of the capital. */
import * as E from 'fp-ts/lib/Either.js'
import { earned, linesOf } from '../../../models/book.js'
import { orThrow } from '../../../models/failure.js'
import { hasHorizon, type Model } from '../../../models/model.js'
import { DEFAULT_LEVEL, valueAtRisk } from '../../../sensitivity/quantities/value-at-risk.js'
import { tailFigures, tailOfTotal } from '../../../sensitivity/solvers/book/distribution.js'
import { bookSolver } from '../../../sensitivity/solvers/book/solver.js'
import { estimate } from '../../api/estimate.js'
import { percent } from '../../format.js'
import { type Block, note, type Section, table, text } from '../blocks.js'
import { type PremiumSplit, premiumSplit } from '../premium-split.js'
import { figuresOf, RUIN, type Study } from '../study.js'
import { amount, briefly, chance, ruinChance } from '../words.js'

/** The chart has this many points, between the quantiles at these levels, to this accuracy. */
const [POINTS, LEVELS, ROUGHLY] = [33, [0.001, 0.999], 0.02]
/** From this many claims a year, Poisson counts vary by about 3 % or less. */
const LARGE_BOOK = 1000

function distribution(model: Model): Block[] {
  if (E.isLeft(bookSolver(model, valueAtRisk()))) return []
  const [least, most] = LEVELS.map(
    (level) => tailFigures(model, { level, relError: ROUGHLY / 10, figures: 'quantile' }).quantile.value,
  )
  if (!(most > least)) return []
  const points = Array.from({ length: POINTS }, (_, k) => {
    const claims = most + ((least - most) * k) / (POINTS - 1)
    return { x: earned(model) - claims, y: tailOfTotal(model, claims, ROUGHLY).value }
  })
  return [
    {
      kind: 'chart',
      caption:
        'The chance that the result at the horizon is below each amount, on a logarithmic scale. A negative result is a loss.',
      chart: {
        x: { label: 'Result' },
        y: {
          label: 'Chance of a worse result',
          isLog: true,
          unit: 'probability',
          domain: [LEVELS[0] / 2, 1],
        },
        series: [{ mark: 'line', colour: 0, points }],
        level: { name: 'Level of the value at risk', y: 1 - DEFAULT_LEVEL },
      },
      table: {
        header: ['Result', 'Chance of a worse one'],
        rows: points.filter((_, k) => k % 4 === 0).map(({ x, y }) => [amount(x), chance(y, 0, 2)]),
      },
    },
  ]
}

const USES = {
  claims: 'Expected claims, net of reinsurance',
  expenses: 'Expenses',
  reinsurance: 'Price of reinsurance',
  reinstatements: 'Expected reinstatement premiums',
  margin: 'Margin',
} as const

const splitTable = (split: PremiumSplit): Block =>
  table(
    [`Of a premium of ${amount(split.premium)}`, 'Amount', 'Share'],
    (Object.keys(USES) as (keyof typeof USES)[])
      .filter((key) => split[key] !== 0)
      .map((key) => [USES[key], amount(split[key]), `${amount((100 * split[key]) / split.premium, 0, 3)} %`]),
  )

async function allocation(study: Study): Promise<{ readonly blocks: Block[]; readonly figures?: object }> {
  const found = study.model.lines.length > 1 ? await study.losses() : undefined
  if (!found || E.isLeft(found) || !found.right.diversification) return { blocks: [] }
  const { lines = {}, diversification } = found.right
  const rows = Object.entries(lines).map(([name, line]) => [
    name,
    ...[line.net.tvar, line.allocation].map((figure) => (figure ? briefly(amount, figure, 4) : '')),
  ])
  return {
    blocks: [
      text(
        `In the worst ${percent(1 - DEFAULT_LEVEL)} of outcomes, each line contributes its share to the mean net claims (Euler's allocation). Together the lines need ${briefly(amount, diversification)} less than they would apart.`,
      ),
      table(['Line', 'Tail value at risk alone', "Share of the book's"], rows),
    ],
    figures: { lines, diversification },
  }
}

export const result: Section = {
  key: 'result',
  title: 'The result at the horizon',
  applies: ({ model }) => hasHorizon(model),
  build: async (study) => {
    const { model } = study
    const atRisk = await study.run((options) => estimate({ ...options, of: 'var' })(model), 'value at risk')
    const [psi, split, shares] = [
      figuresOf(await study.answer(RUIN)),
      premiumSplit(model),
      await allocation(study),
    ]
    const isSteady =
      model.claimRate >= LARGE_BOOK && !model.calendar.mixing && linesOf(model).every(({ mixing }) => !mixing)
    const differs = model.calendar.isYearEnd
      ? 'counts a shortfall at any year end'
      : 'also counts a shortfall on the way that is made up later'
    return {
      blocks: [
        text(
          `The value at risk at ${percent(DEFAULT_LEVEL)} is ${briefly(amount, orThrow(atRisk), 4)}: the loss at the horizon exceeds it with a chance of ${percent(1 - DEFAULT_LEVEL)}. It looks only at the end, whereas the probability of ruin${psi ? `, which is ${ruinChance(model, psi)} with a capital of ${amount(model.capital)},` : ''} ${differs}.`,
        ),
        ...distribution(model),
        ...(split ? [splitTable(split)] : []),
        ...shares.blocks,
        ...(isSteady
          ? [
              note(
                'This large book has no mixing, so its claim rate is taken as known. The capital leaves out the risk in that rate, which is usually the larger one.',
              ),
            ]
          : []),
      ],
      figures: { valueAtRisk: figuresOf(atRisk), ...(split && { premium: split }), ...shares.figures },
    }
  },
}

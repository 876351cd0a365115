/** The pairs of premium and capital that meet the target. */
import * as E from 'fp-ts/lib/Either.js'
import { orThrow } from '../../../models/failure.js'
import { withParameter } from '../../../models/parameters.js'
import { note } from '../blocks.js'
import { type Section, unavailable } from '../section.js'
import { figuresOf, type Question } from '../study.js'
import { amount, briefly, chance, range, sentence } from '../words.js'

const MULTIPLES = [0.35, 0.5, 0.7, 1, 1.4, 2, 2.8]

export const frontier: Section = {
  key: 'frontier',
  title: 'Premium against capital',
  applies: (study) => study.question('premium') !== undefined && study.question('capital') !== undefined,
  build: async (study) => {
    const [premium, capital] = [study.question('premium'), study.question('capital')] as Required<Question>[]
    const now = { x: study.valueOf(capital.parameter) ?? 0, y: study.valueOf(premium.parameter) ?? 0 }
    const middle = now.x || orThrow(await study.answer(capital)).value
    const points = []
    const gaps: { readonly at: number; readonly why: string }[] = []
    for (const at of MULTIPLES.map((multiple) => multiple * middle)) {
      const outcome = await study.ask(
        premium,
        orThrow(withParameter('capital', at)(study.model)),
        `frontier/${at}`,
      )
      const found = figuresOf(outcome)
      if (found)
        points.push({ at, value: found.value, standardError: found.standardError, interval: found.interval })
      if (E.isLeft(outcome)) gaps.push({ at, why: outcome.left.message })
    }
    if (points.length < 2) throw unavailable(gaps[0].why)
    const line = points.map(({ at, value, interval }) => ({ x: at, y: value, interval }))
    return {
      blocks: [
        {
          kind: 'chart',
          caption: `Each pair on the line gives a probability of ruin of ${chance(study.target)}, and those above it give less. The error from the data is not shown.`,
          chart: {
            x: { label: 'Capital' },
            y: { label: 'Premium' },
            series: [
              {
                name: 'Meets the target, with its range from simulation',
                mark: 'line',
                colour: 0,
                points: line,
              },
              { name: 'Now', mark: 'dots', colour: 3, points: [now] },
            ],
          },
          table: {
            header: ['Capital', 'Premium', 'Range from simulation'],
            rows: points.map((point) => [amount(point.at), briefly(amount, point, 4), range(amount, point)]),
          },
        },
        ...gaps
          .slice(0, 1)
          .map(({ why }) =>
            note(
              `The line has no point at a capital of ${gaps.map(({ at }) => amount(at)).join(' or ')}. ${sentence(why)}`,
            ),
          ),
      ],
      figures: points,
    }
  },
}

/** The pairs of premium and capital that meet the target. */
import { orThrow } from '../../../models/failure.js'
import { frontier as premiumFrontier } from '../../api/frontier.js'
import { note } from '../blocks.js'
import { type Section, unavailable } from '../section.js'
import { type Question } from '../study.js'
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
    const capitals = MULTIPLES.map((multiple) => multiple * middle)
    const { points, warnings } = orThrow(
      await study.run(
        (options) => premiumFrontier({ ...options, capitals, target: study.target })(study.model),
        'frontier',
        capitals.length / 2,
      ),
    )
    const gaps = warnings.filter((warning) => warning.startsWith('no premium'))
    if (points.length < 2) throw unavailable(gaps[0])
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
        ...gaps.map((why) => note(sentence(why))),
      ],
      figures: points,
    }
  },
}

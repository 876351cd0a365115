/** The pairs of premium and capital that meet the target. */
import { orThrow } from '../../../models/failure.js'
import { frontier as premiumFrontier } from '../../api/calibrate.js'
import { marked } from '../../format.js'
import { estimateLine, note, type Section, unavailable } from '../blocks.js'
import { digitsFor, type ReportFigure } from '../study.js'
import { amount, briefly, chance, errorSource, range, sentence } from '../words.js'

const MULTIPLES = [0.35, 0.5, 0.7, 1, 1.4, 2, 2.8]

export const frontier: Section = {
  key: 'frontier',
  title: 'Premium against capital',
  applies: (study) => study.question('premium') !== undefined && study.question('capital') !== undefined,
  build: async (study) => {
    const [, premium, capital] = study.questions as Required<ReportFigure>[]
    const now = { x: study.valueOf(capital.parameter) ?? 0, y: study.valueOf(premium.parameter) ?? 0 }
    const middle = now.x || orThrow(await study.answer(capital)).value
    const capitals = MULTIPLES.map((multiple) => multiple * middle)
    const { points, warnings, converged } = orThrow(
      await study.run(
        (options) => premiumFrontier({ ...options, capitals, target: study.target })(study.model),
        'frontier',
        capitals.length / 2,
      ),
    )
    const gaps = warnings.filter((warning) => warning.startsWith('no premium'))
    if (points.length < 2) throw unavailable(gaps[0] ?? 'there is no capital to give the chart a scale')
    const name = marked(`Premium for the target, with its range ${errorSource(points)}`, { converged })
    return {
      blocks: [
        {
          kind: 'chart',
          caption: `${converged ? `Each pair on the line gives a probability of ruin of ${chance(study.target)}, and those above it give less.` : `The search for pairs that give a probability of ruin of ${chance(study.target)} did not converge, so the line is not to be relied on.`} The error from the data is not shown.`,
          chart: {
            x: { label: 'Capital' },
            y: { label: 'Premium' },
            series: [estimateLine(name, points), { name: 'Now', mark: 'dots', colour: 3, points: [now] }],
          },
          table: {
            header: ['Capital', 'Premium', `Range ${errorSource(points)}`],
            rows: points.map((point) => [
              amount(point.at),
              briefly(amount, { ...point, converged }, digitsFor(premium, study.model, point.value)),
              range(amount, { ...point, converged }),
            ]),
          },
        },
        ...gaps.map((why) => note(sentence(why))),
      ],
      figures: points,
    }
  },
}

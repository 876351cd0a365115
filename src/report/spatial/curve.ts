/** The functional's mean against the intensity, from one run. */
import { orThrow } from '../../../models/failure.js'
import { FEWEST_PATHS } from '../../../sensitivity/core/precision.js'
import { marked } from '../../format.js'
import { intensityCurve } from '../../spatial/curve.js'
import { estimateLine, note, placed, type Section, type Series, unavailable } from '../blocks.js'
import { amount, briefly, range, sentence } from '../words.js'
import type { SpatialStudy } from './study.js'

const STEPS = 12
/** The share of the way to 0, or to the percolation threshold if that is nearer, that the chart spans. */
const SPAN = 0.6
/** The run has a fixed cost, of this many steps before each path's phantoms. */
const WORK = 2 ** 22

export const curve: Section<SpatialStudy> = {
  key: 'curve',
  title: 'Against the intensity',
  build: async (study) => {
    const { model, format } = study
    const { intensity, critical, quantity, isEvent } = model
    const step = (SPAN * Math.min(intensity, critical - intensity)) / STEPS
    const intensities = Array.from({ length: 2 * STEPS + 1 }, (_, i) => intensity + (i - STEPS) * step)
    const paths = Math.max(
      FEWEST_PATHS,
      Math.min(study.options.paths ?? Infinity, Math.round(WORK / model.work(intensity))),
    )
    const { points, warnings, converged } = orThrow(
      await study.run((options) => intensityCurve({ ...options, intensities, paths })(model), 'curve'),
    )
    const sure = points.filter(({ reliable }) => reliable)
    if (sure.length < 2) throw unavailable('the series is not reliable even next to this intensity')
    const series: Series[] = [
      estimateLine(marked('Estimate, with its range', { converged }), sure),
      { name: 'Now', mark: 'dots', colour: 3, points: [placed(points[STEPS])] },
    ]
    return {
      blocks: [
        {
          kind: 'chart',
          caption: `${quantity} by its Taylor series, from one run at the model's intensity, as far as that is reliable. The range also allows for the terms that were left out.`,
          chart: {
            x: { label: 'Intensity' },
            y: { label: quantity, ...(isEvent && { unit: 'probability' }) },
            series,
          },
          table: {
            header: ['Intensity', quantity, 'Range'],
            rows: sure.map((point) => [
              amount(point.at),
              briefly(format, { ...point, converged }),
              range(format, point),
            ]),
          },
        },
        ...warnings
          .filter((warning) => !model.warnings.includes(warning))
          .map((doubt) => note(sentence(doubt))),
      ],
      figures: points,
    }
  },
}

/** What each layer costs, what it pays, and the capital that it saves. */
import { orThrow } from '../../../models/failure.js'
import { hasHorizon } from '../../../models/model.js'
import { layersIn } from '../../../models/reinsurance/variants.js'
import type { Estimate } from '../../api/results.js'
import { layerName, percent } from '../../format.js'
import { note, type Section, table, text } from '../blocks.js'
import { amount, briefly, chance, errorSource, range, share } from '../words.js'

const money = (figure: Estimate): string => briefly(amount, figure, 4)

/** Cover with no yearly limit is never used up. */
const odds = (figure: Estimate): string => (figure.interval[1] === 0 ? share(0) : briefly(chance, figure))

const onLine = (rate: Estimate | null): string => (rate ? `${amount(100 * rate.value, 0, 3)} %` : '')

export const treaty: Section = {
  key: 'treaty',
  title: 'The treaty',
  applies: ({ model }) => layersIn(model).length > 0,
  build: async (study) => {
    const { layers, level } = orThrow(await study.losses())
    const [span, period] = hasHorizon(study.model)
      ? ['the first year', 'at the horizon']
      : ['one unit of time', 'after that time']
    const savings = layers.map(({ capitalSaved }) => capitalSaved)
    return {
      blocks: [
        text(`What each layer costs, and what it is expected to pay, in ${span}.`),
        table(
          ['Layer', 'Price', 'Rate on line', 'Recoveries', 'Reinstatement premiums'],
          layers.map((layer) => [
            layerName(layer),
            money(layer.price),
            onLine(layer.rateOnLine),
            money(layer.ceded),
            layer.reinstatementPremium.value === 0 ? 'none' : money(layer.reinstatementPremium),
          ]),
        ),
        table(
          ['Layer', 'Attaches', 'Is used up', 'Capital saved', `Range ${errorSource(savings)}`],
          layers.map((layer) => [
            layerName(layer),
            odds(layer.attachment),
            odds(layer.exhaustion),
            briefly(amount, layer.capitalSaved),
            range(amount, layer.capitalSaved),
          ]),
        ),
        note(
          `The rate on line is the price over the limit. A layer attaches if it pays anything, and is used up if it pays all that it can. The capital saved is how much the value at risk at ${percent(level)} ${period} would rise without that layer and its price. The savings of several layers do not add up.`,
        ),
      ],
      figures: { layers },
    }
  },
}

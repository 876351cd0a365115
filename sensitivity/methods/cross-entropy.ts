/** The simulator of books with a calendar, and of the tail of any model's loss. See ../sampling/book. */
import { has } from '../../models/capabilities.js'
import { hasHorizon } from '../../models/model.js'
import { whyUncontrolled } from '../../models/process/controlled.js'
import { HORIZON_ONLY, type Method, simulated, unless } from '../core/method.js'
import { unsupported } from '../core/question.js'
import { bookEstimator } from '../sampling/book/estimator.js'
import { aggregationFor } from '../sampling/book/threshold.js'
import { isControlled } from '../sampling/controlled.js'

export const crossEntropy: Method = {
  name: 'cross-entropy',
  summary: 'simulates whole years, with the rates and the large claims tilted as a pilot run suggests',
  requires: [],
  serves: () => true,
  suits: () => true,
  plan: (model, question) =>
    unless(
      [
        has(model, 'noCalendar') &&
          !question.quantity?.tail &&
          'it is for mixing, seasons, trends, yearly terms, year ends and the tail of the loss',
        !hasHorizon(model) && HORIZON_ONLY,
        isControlled(model, question.quantity) &&
          (model.calendar.isYearEnd
            ? 'dividends, injections and the deficit need ruinAt: anyTime'
            : whyUncontrolled(model)),
        unsupported(
          question,
          ({ order, parameter }) =>
            order === 1 &&
            !(parameter.part === 'arrivals' && model.dynamics.interarrivalTimes?.breaks.length) &&
            !(parameter.part === 'claimRate' && parameter.value === 0),
        ),
      ],
      () => simulated(bookEstimator(model, question, aggregationFor(model, question))),
    ),
}

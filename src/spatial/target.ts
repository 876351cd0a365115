import { type Codec, numberThat } from '../../models/codecs/combinators.js'
import type { SpatialModel } from '../../models/geometry/model.js'
import { fraction } from '../api/options.js'

const positiveMean = numberThat('a number above 0', (x) => x > 0)
const anyMean = numberThat('a number other than 0', (x) => x !== 0)

/** The means that can be asked of a model. */
export const targetFor = ({ isEvent, spec }: SpatialModel): Codec<number> =>
  isEvent ? fraction : spec ? positiveMean : anyMean

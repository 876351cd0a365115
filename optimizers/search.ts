/** Gets near the value at which ψ meets its target, on rough estimates of log ψ; or says why there is none. */
import * as E from 'fp-ts/lib/Either.js'
import { failure, orThrow, RuinwiseError } from '../models/failure.js'
import { buildModel } from '../models/model.js'
import { findParameter } from '../models/parameters.js'
import { reachOf } from '../models/tangent.js'
import { coordinateFor } from './coordinate.js'
import { doubtOf, type Found, locate, locateAmong, type Probe } from './locate.js'
import { probe, type Setting } from './measuring.js'
import { type Attempt, whyUnreached, whyUnresolved } from './no-root.js'

/** A simulation's search ends once log ψ is this near, or as near as its noise can tell. */
const NEAR = 0.01

/** A solver's search goes well within wide bounds, whose middle is better than they are, but not within ones as narrow as this. */
const FINE = 1e-7

function startOf({ model, parameter, coordinate }: Setting): number {
  const { value, low, high } = parameter
  const inward = reachOf(model, parameter) / 2
  return coordinate.toLine(value <= low ? low + inward : value >= high ? high - inward : value)
}

/** Ever longer horizons are ever more expensive to simulate, so their limit is looked at first. */
async function checkLimit(setting: Setting): Promise<void> {
  const { model, target } = setting
  const capital = { ...orThrow(findParameter(model, 'capital')), low: -Infinity }
  const forEver = buildModel({ ...model.spec, horizon: undefined })
  const limit = await probe(
    {
      ...setting,
      model: forEver,
      parameter: capital,
      coordinate: coordinateFor(capital),
      method: 'auto',
      allows: () => true,
    },
    model.capital,
  )
  if (E.isLeft(limit) || limit.right.value + doubtOf(limit.right) >= 0) return
  const psi = (target * Math.exp(limit.right.value)).toPrecision(2)
  throw new RuinwiseError(
    failure(
      'target',
      `no horizon brings ψ up to the target ${target}: ψ stays below it, and is at most about ${psi} with no horizon`,
    ),
  )
}

export async function search(setting: Setting): Promise<Found> {
  if (setting.parameter.part === 'horizon') await checkLimit(setting)
  const attempts: Attempt[] = []
  const prober = async (y: number): Promise<Probe | undefined> => {
    const result = await probe(setting, y)
    if (setting.engine.isStopped())
      throw new RuinwiseError(failure('stopped', 'stopped before the root was located'))
    attempts.push(E.isRight(result) ? result.right : { y, refusal: result.left })
    return E.isRight(result) ? result.right : undefined
  }
  const isClose = ({ value, error, slack = 0 }: Probe): boolean =>
    Math.abs(value) <=
    (error === 0 ? Math.max(1e-14, slack / 64, Math.min(slack, FINE)) : Math.min(1, Math.max(NEAR, error)))
  const located = await (setting.parameter.role === 'cover'
    ? locateAmong(prober, startOf(setting), isClose, setting.coordinate.toLine(setting.parameter.value))
    : locate(prober, startOf(setting), isClose))
  if (located.found) return located
  const { best, across } = located
  if (across) throw new RuinwiseError(whyUnresolved(setting, across, attempts))
  if (best) throw new RuinwiseError(whyUnreached(setting, best, attempts))
  throw new RuinwiseError(attempts.filter((attempt) => 'refusal' in attempt)[0].refusal)
}

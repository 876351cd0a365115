/** The optimisation that a report's options ask for. */
import { badInput } from '../../models/failure.js'
import type { Model } from '../../models/model.js'
import { boxFor } from '../../optimizers/constrained/box.js'
import { quantityNamed } from '../../sensitivity/quantities.js'
import { goalOf, type OptimizeOptions } from '../api/optimize.js'
import { DEFAULT_TARGET, type ReportOptions } from './options.js'

const OBJECTIVES = ['cost', 'minimize', 'maximize'] as const

/** Any objective but ψ itself is sought under the report's target. */
export function posedBy(options: ReportOptions): OptimizeOptions {
  const { vary = {}, cost, minimize, maximize, target = DEFAULT_TARGET } = options
  const isOfRuin = (cost ?? maximize ?? minimize ?? 'ruin') === 'ruin'
  return isOfRuin && maximize === undefined ? { vary } : { vary, cost, minimize, maximize, target }
}

/** A mistake in the levers is the user's to mend, and is better told at once than in a section. */
export function checkLevers(model: Model, options: ReportOptions): void {
  const given = OBJECTIVES.filter((key) => options[key] !== undefined)
  if (given.length > 1) throw badInput(`${given[1]}: give only one of minimize, maximize and cost`)
  if (!options.vary) {
    if (given.length === 0) return
    throw badInput(`${given[0]}: ${options.cost ? 'a cost' : 'an objective'} needs parameters to vary`)
  }
  const [box, objective] = [boxFor(model, options.vary), options.minimize ?? options.maximize]
  if (objective === undefined) goalOf(box, posedBy(options))
  const why = objective !== undefined && quantityNamed(objective).whyNot?.(model)
  if (why) throw badInput(`${given[0]}: ${why}`)
}

import type { Model } from '../../../models/model.js'
import { withChanges } from '../../../models/paths.js'
import type { ModelSpec } from '../../../models/codecs/model-spec.js'
import { withEntry } from '../study.js'

/** As `withEntry`, with the premium of every line held in money too. */
export function atPremiums(model: Model, path: string, value: unknown): Model {
  const premiums = model.lines.map(
    ({ name, model: line }) => [`lines.${name}.premium`, line.gross.premium] as const,
  )
  return withEntry({ ...model, spec: withChanges(model.spec, premiums) as ModelSpec }, path, value)
}

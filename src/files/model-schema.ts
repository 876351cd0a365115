/** The JSON Schema of a model file, derived from the codecs. Rules that relate several entries stay with them. */
import { anyOf, type Schema, schemaOf } from '../../models/codecs/combinators.js'
import { laws } from '../../models/codecs/law-spec.js'
import { ModelSpec } from '../../models/codecs/model-spec.js'
import { GeometrySpec } from '../../models/geometry/spec.js'
import { FromFile } from './inline-claims.js'

export const modelSchema: Schema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'Ruinwise model',
  type: 'object',
  if: { required: ['geometry'] },
  then: schemaOf(GeometrySpec),
  else: schemaOf(ModelSpec),
  definitions: { law: anyOf([...Object.values(laws).map(({ codec }) => codec), FromFile]) },
}

/** The names that a parameter path can be made of, so that a misspelt column is refused once and not on every row. */
import { isMapping, schemaOf } from '../../models/codecs/combinators.js'
import { ModelSpec } from '../../models/codecs/model-spec.js'
import { failure, RuinwiseError } from '../../models/failure.js'
import { GeometrySpec } from '../../models/geometry/spec.js'
import { unknownName } from '../../models/wording.js'
import { modelSchema } from '../files/model-schema.js'

const keysOf = (schema: unknown): string[] =>
  isMapping(schema) && isMapping(schema.properties)
    ? Object.keys(schema.properties).filter((key) => key !== '$schema')
    : []

const allKeys = (schema: unknown): string[] =>
  typeof schema === 'object' && schema !== null
    ? [...keysOf(schema), ...Object.values(schema).flatMap(allKeys)]
    : []

const FIRST = [ModelSpec, GeometrySpec].flatMap((type) => keysOf(schemaOf(type)))
const LATER = [...new Set(allKeys(modelSchema))]

/** The path as a model file spells it, whatever its case and spacing. `extra` are names that stand for something else. */
export function pathNamed(given: string, extra: readonly string[]): string {
  const parts = given.split('.').map((part, i, { length }) => {
    const names = i > 0 ? LATER : length > 1 ? FIRST : [...extra, ...FIRST]
    const found =
      i > 0 && /^\d+$/.test(part)
        ? part
        : names.find((name) => name.toLowerCase() === part.replace(/[\s_]/g, '').toLowerCase())
    if (found === undefined) throw new RuinwiseError(failure('input', unknownName('key', part, names)))
    return found
  })
  return parts.join('.')
}

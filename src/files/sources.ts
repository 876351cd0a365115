/** The files that a model was read from, so that no output replaces one of them. */
import { resolve } from 'node:path'
import type { AnyModel } from '../../models/any-model.js'
import { isMapping } from '../../models/codecs/combinators.js'
import { LAW_LIMITS } from '../../models/laws/family.js'

const known = new WeakMap<AnyModel, readonly string[]>()

export const sourcesOf = (model: AnyModel): readonly string[] => known.get(model) ?? []

export function readFrom<M extends AnyModel>(files: readonly string[], model: M): M {
  known.set(model, files)
  return model
}

/** The claims files that a model's data name, or that changes to it by path do. */
export function filesNamed(data: unknown, folder: string, depth = 0): string[] {
  if (depth > 2 * LAW_LIMITS.nesting + 2) return []
  if (Array.isArray(data))
    return data.filter(isMapping).flatMap((part) => filesNamed(part, folder, depth + 1))
  return Object.entries(isMapping(data) ? data : {}).flatMap(([key, value]) =>
    /(^|\.)file$/.test(key) && typeof value === 'string'
      ? [resolve(folder, value)]
      : filesNamed(value, folder, depth + 1),
  )
}

/** Replaces each `empirical {file}` in a law by the values that the file holds. */
import { resolve } from 'node:path'
import type * as t from 'io-ts'
import {
  decoded,
  isMapping,
  literal,
  mapping,
  nonNegative,
  oneOf,
  satisfying,
  text,
} from '../../models/codecs/combinators.js'
import type { LawSpec } from '../../models/codecs/law-spec.js'
import type { ModelSpec } from '../../models/codecs/model-spec.js'
import { type ByMoments, LAW_LIMITS } from '../../models/laws/family.js'
import type { MixtureSpec } from '../../models/laws/mixture.js'
import type { LinesSpec } from '../../models/parts/lines.js'
import { badInput, orThrow } from '../../models/failure.js'
import { isGeometric } from '../../models/any-model.js'
import { replaceAt, valueAt } from '../../models/paths.js'
import { DecimalMark } from '../claims/types.js'

const nameOrNumber = satisfying(
  'a name or a number',
  (x): x is string | number => typeof x === 'string' || typeof x === 'number',
)

export const FromFile = mapping(
  { law: literal('empirical'), file: text },
  {
    column: nameOrNumber,
    sheet: nameOrNumber,
    encoding: text,
    separator: text,
    decimal: DecimalMark,
    claimId: nameOrNumber,
    count: nameOrNumber,
    limit: nameOrNumber,
    negative: oneOf('treatment of negative amounts', ['net', 'drop']),
    above: nonNegative,
  },
)

type LawInFile =
  | LawSpec
  | ByMoments<'lognormal' | 'gamma'>
  | t.TypeOf<typeof FromFile>
  | (Omit<MixtureSpec, 'components'> & { readonly components: readonly LawInFile[] })

/** A risk model as a file gives it. One whose claims are in a file of their own needs `loadModel`. */
export type ModelInFile = Omit<ModelSpec, 'claims'> & { readonly claims: LawInFile }

/** The same for several lines. */
export type BookInFile = Omit<ModelSpec, 'claims' | 'premium' | 'lines'> & {
  readonly lines: Readonly<Record<string, Omit<LinesSpec[string], 'claims'> & { readonly claims: LawInFile }>>
}

/** The keys under which a model of each kind has its law. */
export const LAW_KEYS = { risk: 'claims', geometric: 'radius' } as const

/** The paths of the laws that may name a file. */
function lawPathsOf(data: unknown): string[] {
  const lines = isMapping(data) && isMapping(data.lines) ? Object.keys(data.lines) : undefined
  const paths = lines?.map((name) => `lines.${name}.${LAW_KEYS.risk}`) ?? [
    LAW_KEYS[isGeometric(data) ? 'geometric' : 'risk'],
  ]
  return paths.filter((path) => valueAt(data, path) !== undefined)
}

export type Inlined = readonly [law: unknown, warnings: readonly string[]]

/** A model's data with each of its laws as `read` gives it. */
export async function withLaws(
  data: unknown,
  read: (law: unknown, path: string) => Promise<Inlined>,
): Promise<Inlined> {
  let [whole, warnings]: Inlined = [data, []]
  for (const path of lawPathsOf(data)) {
    const [law, own] = await read(valueAt(data, path), path)
    ;[whole, warnings] = [replaceAt(whole, path, law), [...warnings, ...own]]
  }
  return [whole, warnings]
}

async function fromFile(law: unknown, path: string, folder: string): Promise<Inlined> {
  const { law: name, file, column, sheet, claimId, count, above, ...asGiven } = decoded(FromFile, law, path)
  const { readClaims } = await import('../claims/read-claims.js')
  const claims = orThrow(
    await readClaims(resolve(folder, file), {
      ...asGiven,
      amount: column?.toString(),
      sheet: sheet?.toString(),
      claimId: claimId?.toString(),
      count: count?.toString(),
      dates: false,
      optionName: (option) => `${path}.${option === 'amount' ? 'column' : option}`,
    })(),
  )
  // A model has no notes, so what the reader decided about rows is a warning until the law states it.
  const unstated = claimId === undefined && count === undefined ? claims.rowNotes : []
  return [
    { law: name, values: claims.amounts, above },
    [...unstated, ...claims.warnings].map((warning) => `${file}: ${warning}`),
  ]
}

/** `law` is not yet checked; whatever does not name a file is left for the codec. File names are relative to `folder`. */
export async function inlineClaims(law: unknown, path: string, folder: string, depth = 0): Promise<Inlined> {
  if (!isMapping(law) || depth > LAW_LIMITS.nesting) return [law, []]
  if (law.law === 'empirical' && law.values === undefined) return fromFile(law, path, folder)
  if (law.law === 'empirical' && law.file !== undefined)
    throw badInput(`${path}: give one of values, file; found both`)
  if (!Array.isArray(law.components) || law.components.length > LAW_LIMITS.components) return [law, []]
  const parts: Inlined[] = []
  for (const [i, part] of law.components.entries())
    parts.push(await inlineClaims(part, `${path}.components.${i}`, folder, depth + 1))
  return [{ ...law, components: parts.map(([part]) => part) }, parts.flatMap(([, warnings]) => warnings)]
}

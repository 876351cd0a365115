/** Replaces each `empirical {file}` in a law by the values that the file holds. */
import { resolve } from 'node:path'
import type * as t from 'io-ts'
import {
  decode,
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
import { LAW_LIMITS } from '../../models/laws/family.js'
import type { MixtureSpec } from '../../models/laws/mixture.js'
import { badInput, orThrow } from '../../models/failure.js'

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
    decimal: oneOf('decimal mark', ['point', 'comma']),
    above: nonNegative,
  },
)

type LawInFile =
  | LawSpec
  | t.TypeOf<typeof FromFile>
  | (Omit<MixtureSpec, 'components'> & { readonly components: readonly LawInFile[] })

/** A risk model as a file gives it. One whose claims are in a file of their own needs `loadModel`. */
export type ModelInFile = Omit<ModelSpec, 'claims'> & { readonly claims: LawInFile }

export interface Inlining {
  /** What file names are relative to. */
  readonly folder: string
  readonly warn: (warning: string) => void
}

async function fromFile(law: unknown, path: string, { folder, warn }: Inlining): Promise<unknown> {
  const { file, column, sheet, encoding, separator, decimal, above } = orThrow(decode(FromFile, path)(law))
  const { readClaims } = await import('../claims/read-claims.js')
  const claims = orThrow(
    await readClaims(resolve(folder, file), {
      amount: column?.toString(),
      sheet: sheet?.toString(),
      encoding,
      separator,
      decimal,
      dates: false,
      optionName: (option) => `${path}.${option === 'amount' ? 'column' : option}`,
    })(),
  )
  for (const warning of claims.warnings) warn(`${file}: ${warning}`)
  return { law: 'empirical', values: claims.amounts, above }
}

/** `law` is not yet checked; whatever does not name a file is left for the codec. */
export async function inlineClaims(
  law: unknown,
  path: string,
  inlining: Inlining,
  depth = 0,
): Promise<unknown> {
  if (!isMapping(law) || depth > LAW_LIMITS.nesting) return law
  if (law.law === 'empirical' && law.values === undefined) return fromFile(law, path, inlining)
  if (law.law === 'empirical' && law.file !== undefined) {
    throw badInput(`${path}: give one of values, file; found both`)
  }
  if (!Array.isArray(law.components) || law.components.length > LAW_LIMITS.components) return law
  const components: unknown[] = []
  for (const [i, part] of law.components.entries()) {
    components.push(await inlineClaims(part, `${path}.components.${i}`, inlining, depth + 1))
  }
  return { ...law, components }
}

import * as E from 'fp-ts/lib/Either.js'
import { exception, RuinwiseError } from '../../models/failure.js'
import type { Block } from './blocks.js'
import type { Attempted, Study } from './study.js'

export interface Content {
  readonly blocks: readonly Block[]
  /** Plain data for the JSON and CSV formats. */
  readonly figures?: object
  /** What a reader must see even if they stop at the first page. */
  readonly warnings?: readonly string[]
}

export interface Section<S = Study> {
  /** Where its figures stand under `sections` in the JSON. */
  readonly key: string
  readonly title: string
  /** A section that does not apply is left out without a word. By default it applies. */
  readonly applies?: (study: S) => boolean
  /** If it throws a `RuinwiseError`, the section shows that message instead, and the others go on. */
  readonly build: (study: S) => Promise<Content>
}

/** Those that apply, bound to the study. */
export const sectionsFor = <S>(study: S, sections: readonly Section<S>[]): Omit<Section<void>, 'applies'>[] =>
  sections
    .filter(({ applies }) => applies?.(study) ?? true)
    .map(({ key, title, build }) => ({ key, title, build: () => build(study) }))

export const unavailable = (why: string): RuinwiseError => exception('method', why)

/** A refusal becomes a value. A fault in Ruinwise itself is thrown on, so that it cannot pass for one. */
export async function attempt<A>(work: () => Promise<A>): Promise<Attempted<A>> {
  try {
    return E.right(await work())
  } catch (error) {
    if (error instanceof RuinwiseError && error.kind !== 'internal') return E.left(error)
    throw error
  }
}

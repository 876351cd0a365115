/** The sections of a report and what they are made of, before they take a format. Every string is plain text. */
import * as E from 'fp-ts/lib/Either.js'
import { exception, RuinwiseError } from '../../models/failure.js'
import type { ProfilePoint } from '../api/profiles.js'
import type { Attempted, Study } from './study.js'

export interface ChartPoint {
  readonly x: number
  readonly y: number
  /** A band or an error bar. */
  readonly interval?: readonly [number, number]
}

export interface Series {
  /** Its entry in the legend, if it has one. */
  readonly name?: string
  readonly mark: 'line' | 'dashes' | 'dots' | 'band'
  /** An index into the palette. */
  readonly colour: number
  readonly points: readonly ChartPoint[]
}

export interface Axis {
  readonly label: string
  readonly isLog?: boolean
  readonly domain?: readonly [number, number]
  readonly unit?: 'probability' | 'whole'
}

export interface XyChart {
  readonly x: Axis
  readonly y: Axis
  readonly series: readonly Series[]
  /** A horizontal line. */
  readonly level?: { readonly name: string; readonly y: number }
}

export interface BarChart {
  readonly label: string
  readonly bars: readonly {
    readonly name: string
    readonly value: number
    readonly interval: readonly [number, number]
  }[]
}

export type Place = readonly [x: number, y: number]

export interface Layer extends Pick<Series, 'name' | 'colour'> {
  /** A band fills its shapes, a line draws their outlines, and dots are `size` pixels in radius. */
  readonly mark: 'band' | 'line' | 'dots'
  readonly discs?: readonly { readonly at: Place; readonly radius: number }[]
  readonly boxes?: readonly (readonly [Place, Place])[]
  readonly segments?: readonly (readonly [Place, Place])[]
  readonly dots?: readonly Place[]
  readonly size?: number
}

/** A square of the plane, drawn to scale. */
export interface Scene {
  readonly view: { readonly centre: Place; readonly halfWidth: number }
  readonly series: readonly Layer[]
}

export type Row = readonly string[]

export interface Table {
  readonly header: Row
  readonly rows: readonly Row[]
}

export type Block =
  | { readonly kind: 'lead' | 'text' | 'note' | 'code'; readonly text: string }
  | { readonly kind: 'warnings'; readonly items: readonly string[] }
  | { readonly kind: 'attachment'; readonly name: string; readonly text: string }
  | ({ readonly kind: 'table' } & Table)
  | {
      readonly kind: 'chart'
      readonly caption: string
      readonly chart: XyChart | BarChart | Scene
      /** What stands for it in a format that has no pictures. */
      readonly table?: Table
    }

export interface Document {
  readonly title: string
  readonly parts: readonly { readonly title: string; readonly blocks: readonly Block[] }[]
}

export const text = (sentences: string): Block => ({ kind: 'text', text: sentences })
export const note = (sentences: string): Block => ({ kind: 'note', text: sentences })
export const table = (header: Row, rows: readonly Row[]): Block => ({ kind: 'table', header, rows })

export const lead = (sentences: string): Block => ({ kind: 'lead', text: sentences })

export const estimateLine = (name: string, points: readonly ProfilePoint[]): Series => ({
  name,
  mark: 'line',
  colour: 0,
  points: points.map(placed),
})

export const placed = ({ at, value, interval }: ProfilePoint): ChartPoint => ({ x: at, y: value, interval })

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

/** The little of XML that a workbook needs: its parts are flat lists, written by programs. */
import { remembering } from '../remembering.js'

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }
/** Some writers put a namespace prefix on every tag. */
export const PREFIX = '(?:\\w+:)?'

export interface Element {
  readonly attributes: string
  readonly content: string
}

/** Resolves entities, and the `_x000D_` by which Excel writes a control character. */
export const unescape = (text: string): string =>
  text.replace(
    /&#(x[\da-f]+|\d+);|&(\w+);|_(x[\da-f]{4})_/gi,
    (whole, code?: string, name?: string, excel?: string) => {
      if (name !== undefined) return ENTITIES[name] ?? whole
      const point = Number(`0${code ?? excel}`)
      return point <= 0x10ffff ? String.fromCodePoint(point) : whole
    },
  )

const patternOf = remembering(
  (tag: string) => new RegExp(`<${PREFIX}${tag}(\\s[^>]*?)?(?:/>|>(.*?)</${PREFIX}${tag}>)`, 'gs'),
)

export function* elements(xml: string, tag: string): Generator<Element> {
  const pattern = patternOf(tag)
  // Each walk keeps its own place, since the pattern is shared.
  for (let at = 0; ;) {
    pattern.lastIndex = at
    const match = pattern.exec(xml)
    if (match === null) return
    at = pattern.lastIndex
    yield { attributes: match[1] ?? '', content: match[2] ?? '' }
  }
}

/** The content of the first such element, or `''`. */
export function contentOf(xml: string, tag: string): string {
  for (const { content } of elements(xml, tag)) return content
  return ''
}

export const attribute = ({ attributes }: Element, name: string): string =>
  unescape(new RegExp(`\\s${PREFIX}${name}\\s*=\\s*(["'])(.*?)\\1`, 's').exec(attributes)?.[2] ?? '')

/** The text of a string item: its runs joined, without the phonetic guides of Japanese text. */
export function stringItem(xml: string): string {
  let text = ''
  for (const { content } of elements(xml.replace(/<(?:\w+:)?rPh\b.*rPh>/s, ''), 't')) text += content
  return unescape(text).trim()
}

/** From 0, for the letters of an address such as `AB12`. */
export function columnIndex(letters: string): number {
  let number = 0
  for (let i = 0; i < letters.length; i++) number = 26 * number + letters.charCodeAt(i) - 64
  return number - 1
}

/** Rewrites CDATA sections as escaped text, so that nothing in them is taken for a tag. */
export function withoutCdata(xml: Buffer): Buffer {
  if (!xml.includes('<![CDATA[')) return xml
  // Latin-1 passes every byte through unchanged.
  const escaped = xml
    .toString('latin1')
    .replace(/<!\[CDATA\[(.*?)(?:\]\]>|$)/gs, (_, text: string) =>
      text.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`),
    )
  return Buffer.from(escaped, 'latin1')
}

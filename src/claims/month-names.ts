import { fold } from './vocabulary.js'

const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt', 'da', 'sv', 'nb', 'pl']
const SHORTEST_NAME = 3

const namesByLanguage = new Map<string, readonly string[]>()
/** Abbreviations that are not the start of the full name, and the months already looked up. */
const known = new Map([
  ['mrz', 3],
  ['mrt', 3],
  ['maerz', 3],
  ['janner', 1],
])

/** Made on demand, because a locale takes milliseconds to load and most files need none. */
function namesIn(language: string): readonly string[] {
  let names = namesByLanguage.get(language)
  if (names === undefined) {
    const format = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' })
    names = Array.from({ length: 12 }, (_, month) => fold(format.format(Date.UTC(2000, month))))
    namesByLanguage.set(language, names)
  }
  return names
}

/** The month, from 1, that a word names or abbreviates; NaN if there is none or more than one. */
export function monthNumber(word: string): number {
  const remembered = known.get(word)
  if (remembered !== undefined) return remembered
  const start = fold(word)
  if (known.has(start) || start.length < SHORTEST_NAME) return known.get(start) ?? NaN
  for (const language of LANGUAGES) {
    const months = namesIn(language).flatMap((name, i) => (name.startsWith(start) ? [i + 1] : []))
    if (months.length === 0) continue
    known.set(word, months.length === 1 ? months[0] : NaN)
    return monthNumber(word)
  }
  return NaN
}

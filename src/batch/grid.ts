import { quote } from '../../models/wording.js'
import { badInput, blaming } from '../../models/failure.js'
import { numberIn } from './table.js'
import { pathNamed, type Scenarios } from './scenario.js'

const MOST_POINTS = 1e6

/** Rounded, so that the steps of 0.1:0.5:5 are the numbers that a person would type. */
function evenlySpaced(text: string): number[] {
  const [from, to, count, ...rest] = text.split(':').map((part) => numberIn(part.trim()).point)
  if (
    rest.length > 0 ||
    !Number.isFinite(from + to) ||
    !Number.isInteger(count) ||
    count < 2 ||
    count > MOST_POINTS
  )
    throw badInput(`expected FROM:TO:COUNT with a count from 2 to ${MOST_POINTS}, found ${quote(text)}`)
  return Array.from({ length: count }, (_, i) =>
    Number(((from * (count - 1 - i) + to * i) / (count - 1)).toPrecision(15)),
  )
}

function listed(text: string): unknown[] {
  return text.split(',').map((part) => {
    const item = part.trim()
    // 1,000 would otherwise be 1 and 0.
    if (item === '' || /^0\d/.test(item))
      throw badInput(`expected values separated by commas, with no thousands marks, found ${quote(text)}`)
    const { point } = numberIn(item)
    return !Number.isNaN(point) ? point : item === 'null' ? null : item
  })
}

/** One axis of a grid: `a,b,c` or `FROM:TO:COUNT`. */
export function axis(name: string, text: string, extra: readonly string[]): Scenarios {
  let path = name
  try {
    path = pathNamed(name, extra)
    const values = /^[^a-z]*:|^[\d.e+-]+:/i.test(text) ? evenlySpaced(text) : listed(text)
    return {
      paths: [path],
      count: values.length,
      each: function* () {
        for (const value of values) yield { set: { [path]: value } }
      },
    }
  } catch (error) {
    return blaming(`--grid ${path}`)(error)
  }
}

/** The values of a column as the names of lines, which stand in paths such as `lines.NAME.claimRate`. */

/** What a path or a list of paths would split at, and what cannot be seen. */
const UNFIT = /[.,=\p{C}]+/gu

/** Each is valid and unlike the others. A value that is valid keeps its name. */
export function lineNames(values: readonly string[]): string[] {
  const cleaned = values.map(
    (value) =>
      value
        .replace(UNFIT, '_')
        .trim()
        .replace(/^__proto__$/, 'proto') || 'blank',
  )
  const taken = new Set(cleaned.filter((name, i) => name === values[i]))
  return cleaned.map((name, i) => {
    if (name === values[i]) return name
    let free = name
    for (let k = 2; taken.has(free); k++) free = `${name}_${k}`
    taken.add(free)
    return free
  })
}

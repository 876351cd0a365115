const CAPACITY = 20_000

/** Keeps a function's first answers: enough for the days of fifty years, too few to weigh on memory. */
export function remembering<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const answers = new Map<Key, Value>()
  return (key) => {
    const known = answers.get(key)
    if (known !== undefined) return known
    const answer = compute(key)
    if (answers.size < CAPACITY) answers.set(key, answer)
    return answer
  }
}

/** Computes a value on first use, and keeps it. */
export function lazy<A>(compute: () => A): () => A {
  let kept: { readonly value: A } | undefined
  return () => (kept ??= { value: compute() }).value
}

/** Keeps the latest few values that were made for an object, by a list of numbers or names. */
export function keeping<A>(
  most: number,
): (owner: object, numbers: readonly (number | string)[], make: () => A) => A {
  const kept = new WeakMap<object, Map<string, A>>()
  return (owner, numbers, make) => {
    const [known, key] = [kept.get(owner) ?? new Map<string, A>(), numbers.join()]
    const value = known.get(key) ?? make()
    if (!known.has(key) && known.size >= most) known.delete([...known.keys()][0])
    kept.set(owner, known.set(key, value))
    return value
  }
}

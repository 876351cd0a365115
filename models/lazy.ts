/** Computes a value on first use, and keeps it. */
export function lazy<A>(compute: () => A): () => A {
  let kept: { readonly value: A } | undefined
  return () => (kept ??= { value: compute() }).value
}

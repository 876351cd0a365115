/**
 * Finds the neighbourhood of a zero from any start, with no slope and no knowledge of its direction.
 * It steps outward until the sign changes, which also crosses a plateau, then closes in by false position.
 */

/** The function's value at y, which may be infinite, and its standard error. */
export interface Probe {
  readonly y: number
  readonly value: number
  readonly error: number
  /** The paths behind a simulated value. */
  readonly paths?: number
  /** Half the width of the bounds on a computed value. */
  readonly slack?: number
  /** The function is at most `value`, and was not measured. */
  readonly isBound?: boolean
}

/** Undefined where the function cannot be measured. */
export type Prober = (y: number) => Promise<Probe | undefined>

export interface Found {
  readonly found: true
  readonly best: Probe
  /** These surely enclose the zero. */
  readonly low: number
  readonly high: number
  readonly probes: readonly Probe[]
  /** Where else the sign changes, if that was looked for. */
  readonly others?: readonly number[]
}

export type Located = Found | { readonly found: false; readonly best: Probe | undefined }

const FIRST_STEP = 0.25
const LONGEST_STEP = 4
/** On a log scale, a factor of 1e26 either way. */
const REACH = 60
const SHORTEST_STEP = 0.1
const SURE = 4

interface Side {
  readonly direction: number
  readonly last: Probe
  readonly step: number
  /** Where the function could no longer be measured. */
  readonly isShrinking: boolean
}

const closest = (probes: readonly Probe[]): Probe =>
  probes.reduce((a, b) => (Math.abs(b.value) < Math.abs(a.value) ? b : a))

async function bracket(probe: Prober, start: Probe): Promise<readonly [Probe, Probe] | undefined> {
  let sides: Side[] = [1, -1].map((direction) => ({
    direction,
    last: start,
    step: FIRST_STEP,
    isShrinking: false,
  }))
  while (sides.length > 0) {
    const [side, ...others] = sides
    const next = await probe(side.last.y + side.direction * side.step)
    if (next && next.value > 0 !== start.value > 0) return [side.last, next]
    const isShrinking = side.isShrinking || !next
    const step = isShrinking ? side.step / 2 : Math.min(2 * side.step, LONGEST_STEP)
    const moved = { ...side, last: next ?? side.last, step, isShrinking }
    const isOpen = step >= SHORTEST_STEP && Math.abs(moved.last.y - start.y) < REACH
    // A side that made progress goes again; otherwise the two take turns.
    const hasGained = Math.abs(moved.last.value) < Math.abs(side.last.value) - side.last.error
    sides = !isOpen ? others : hasGained ? [moved, ...others] : [...others, moved]
  }
  return undefined
}

async function closeIn(
  probe: Prober,
  ends: readonly [Probe, Probe],
  isClose: (probe: Probe) => boolean,
): Promise<Probe> {
  let [a, b] = ends
  let [atA, best] = [a.value, closest(ends)]
  for (let i = 0; i < 200 && !isClose(best); i++) {
    const share = b.value / (b.value - atA)
    const y = b.y + (a.y - b.y) * (i % 4 !== 3 && share > 0 && share < 1 ? share : 0.5)
    const next = y === a.y || y === b.y ? undefined : await probe(y)
    if (!next) break
    if (next.value > 0 !== b.value > 0) [a, atA] = [b, b.value]
    else atA /= 2
    ;[b, best] = [next, closest([best, next])]
  }
  return best
}

/** The first point at which the function can be measured, looking ever further from `y`. */
async function firstProbe(probe: Prober, y: number): Promise<Probe | undefined> {
  for (let step = 0; step <= REACH; step = -step + (step > 0 ? 0 : LONGEST_STEP)) {
    const found = await probe(y + step)
    if (found) return found
  }
  return undefined
}

function recording(prober: Prober): readonly [Prober, Probe[]] {
  const probes: Probe[] = []
  const probe: Prober = async (y) => {
    const result = await prober(y)
    if (result) probes.push(result)
    return result
  }
  return [probe, probes]
}

function foundAt(best: Probe, probes: readonly Probe[]): Found {
  const sure = probes
    .filter(({ value, error }) => Math.abs(value) > SURE * error + (error > 0 ? 1 : 0))
    .map(({ y }) => y)
  return {
    found: true,
    best,
    low: Math.max(-Infinity, ...sure.filter((y) => y < best.y)),
    high: Math.min(Infinity, ...sure.filter((y) => y > best.y)),
    probes,
  }
}

export async function locate(
  prober: Prober,
  from: number,
  isClose: (probe: Probe) => boolean,
): Promise<Located> {
  const [probe, probes] = recording(prober)
  const start = await firstProbe(probe, from)
  const ends = start && (await bracket(probe, start))
  return ends
    ? foundAt(await closeIn(probe, ends, isClose), probes)
    : { found: false, best: start && closest(probes) }
}

const SCAN = { reach: 9, step: 0.5, refinements: 4 }

/** For a function with valleys or hills, which steps outward could pass over. It looks around `from`, and takes the zero nearest to `anchor`. */
export async function locateAmong(
  prober: Prober,
  from: number,
  isClose: (probe: Probe) => boolean,
  anchor: number,
): Promise<Located> {
  const [probe, probes] = recording(prober)
  const crossings = (): (readonly [Probe, Probe])[] => {
    const sorted = probes.toSorted((a, b) => a.y - b.y)
    return sorted
      .slice(1)
      .flatMap((b, i) => (b.value > 0 !== sorted[i].value > 0 ? [[sorted[i], b] as const] : []))
  }
  for (let offset = -SCAN.reach; offset <= SCAN.reach; offset += SCAN.step) await probe(from + offset)
  if (probes.length === 0) return { found: false, best: undefined }
  for (let k = 1; k <= SCAN.refinements && crossings().length === 0; k++) {
    const { y } = closest(probes)
    for (const side of [-1, 1]) await probe(y + (side * SCAN.step) / 2 ** k)
  }
  const distance = ([a, b]: readonly [Probe, Probe]): number =>
    Math.abs((a.y + b.y) / 2 - Math.min(REACH, Math.max(-REACH, anchor)))
  if (crossings().length === 0) return { found: false, best: closest(probes) }
  const [nearest, ...rest] = crossings().sort((a, b) => distance(a) - distance(b))
  const others: number[] = []
  for (const ends of rest.slice(0, 3))
    others.push(
      (await closeIn(probe, ends, ({ value, error }) => Math.abs(value) <= Math.max(0.03, error))).y,
    )
  return { ...foundAt(await closeIn(probe, nearest, isClose), probes), others }
}

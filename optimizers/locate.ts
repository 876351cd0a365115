/**
 * Finds the neighbourhood of a zero from any start, with no slope and no knowledge of its direction.
 * It steps outward until the sign changes, which also crosses a plateau, then closes in by false position,
 * or by inverse quadratic interpolation where the function has no noise.
 */

/** The function's value at y, which may be infinite, and its standard error. */
export interface Probe {
  readonly y: number
  readonly value: number
  readonly error: number
  /** What was measured, before it was put on the search's scale. */
  readonly estimate: number
  readonly standardError: number
  /** The paths behind a simulated value. */
  readonly paths?: number
  /** Half the width of the bounds on a computed value, over their middle. */
  readonly slack?: number
  /** Its sample had no hit, or no miss, and a few would still leave it short of the zero. */
  readonly isShort?: boolean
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

/** Two points with the function of opposite sign. */
export type Bracket = readonly [Probe, Probe]

export interface Missed {
  readonly found: false
  readonly best: Probe | undefined
  /** The sign changes between these, by a jump or where the function cannot be measured. */
  readonly across?: Bracket
}

export type Located = Found | Missed

const FIRST_STEP = 0.25
const LONGEST_STEP = 4
/** On a log scale, a factor of 1e26 either way. Beyond it, the steps double again. */
const NEARBY = 60
/** On a log scale, from the least double to the greatest. */
const REACH = 1500
const SHORTEST_STEP = 0.1
const SURE = 4
/** What rounding may leave of the function at its zero. */
const ROUNDING = 1e-6
/** How often the way to a stretch that cannot be measured is halved, from either side. */
const APPROACHES = 4

/** How far the function may be from a probe's value. */
export const doubtOf = ({ error, slack = 0 }: Probe): number =>
  SURE * error + 2 * Math.atanh(Math.min(1, slack)) + ROUNDING

export const isOffZero = (probe: Probe): boolean =>
  probe.isShort === true || Math.abs(probe.value) > doubtOf(probe)

const differ = (a: Probe, b: Probe): boolean => a.value > 0 !== b.value > 0

interface Side {
  readonly direction: number
  readonly last: Probe
  readonly step: number
  /** Where the function could no longer be measured. */
  readonly isShrinking: boolean
}

const closest = (probes: readonly Probe[]): Probe =>
  probes.reduce((a, b) => (Math.abs(b.value) < Math.abs(a.value) ? b : a))

async function bracket(probe: Prober, start: Probe): Promise<Bracket | undefined> {
  let sides: Side[] = [1, -1].map((direction) => ({
    direction,
    last: start,
    step: FIRST_STEP,
    isShrinking: false,
  }))
  while (sides.length > 0) {
    const [side, ...others] = sides
    const next = await probe(side.last.y + side.direction * side.step)
    if (next && differ(next, start)) return [side.last, next]
    const isShrinking = side.isShrinking || !next
    const last = next ?? side.last
    const distance = Math.abs(last.y - start.y)
    const step = isShrinking
      ? side.step / 2
      : Math.min(2 * side.step, distance < NEARBY ? LONGEST_STEP : REACH)
    const moved = { ...side, last, step, isShrinking }
    const hasLost = Math.abs(last.value) - doubtOf(last) > Math.abs(start.value) + doubtOf(start)
    const isOpen = step >= SHORTEST_STEP && distance < (hasLost ? NEARBY : REACH)
    // A side that made progress goes again; otherwise the two take turns.
    const hasGained = Math.abs(moved.last.value) < Math.abs(side.last.value) - side.last.error
    sides = !isOpen ? others : hasGained ? [moved, ...others] : [...others, moved]
  }
  return undefined
}

/** Narrows a bracket towards a `gap` in it, where the function cannot be measured. It is clear once the gap is outside. */
async function skirt(
  probe: Prober,
  ends: Bracket,
  gap: number,
): Promise<{ ends: Bracket; isClear: boolean }> {
  const inner = [...ends]
  for (const side of [0, 1]) {
    for (let i = 0, edge = gap; i < APPROACHES; i++) {
      const y = (inner[side].y + edge) / 2
      const next = await probe(y)
      if (!next) edge = y
      else if (differ(next, inner[side])) return { ends: [inner[side], next], isClear: true }
      else inner[side] = next
    }
  }
  return { ends: [inner[0], inner[1]], isClear: false }
}

/** Where the parabola in the value through three probes puts the zero. Noise would throw it off, so all must be computed. */
function inverseQuadratic(probes: readonly Probe[]): number {
  if (probes.length < 3 || probes.some(({ paths, isBound }) => paths !== undefined || isBound)) return NaN
  const weight = (own: Probe): number =>
    probes.reduce(
      (product, other) => (other === own ? product : (product * other.value) / (other.value - own.value)),
      1,
    )
  return probes[0].y + probes.reduce((sum, own) => sum + weight(own) * (own.y - probes[0].y), 0)
}

/** The point nearest to the zero, and the bracket that is left. `earlier` probes help to draw the first parabola. */
async function closeIn(
  probe: Prober,
  ends: Bracket,
  isClose: (probe: Probe) => boolean,
  earlier: readonly Probe[] = [],
): Promise<readonly [Probe, Bracket]> {
  let [a, b] = ends
  let [atA, best] = [a.value, closest(ends)]
  const others = earlier.filter((one) => !ends.includes(one))
  let latest: readonly Probe[] = others.length > 0 ? [closest(others), ...ends] : ends
  for (let i = 0; i < 200 && !isClose(best); i++) {
    const share = b.value / (b.value - atA)
    const curved = inverseQuadratic(latest)
    const y =
      (curved - a.y) * (curved - b.y) < 0
        ? curved
        : b.y + (a.y - b.y) * (i % 4 !== 3 && share > 0 && share < 1 ? share : 0.5)
    if (y === a.y || y === b.y) {
      if (Math.abs(a.y - b.y) <= 2 * Number.EPSILON * Math.abs(y)) break
      continue
    }
    const next = await probe(y)
    if (!next) {
      const around = await skirt(probe, [a, b], y)
      ;[a, b] = around.ends
      ;[atA, best] = [a.value, closest([best, a, b])]
      latest = around.ends
      if (around.isClear) continue
      break
    }
    // The parabola is used only for as long as it halves the distance from zero.
    latest = Math.abs(next.value) < Math.abs(best.value) / 2 ? [...latest.slice(-2), next] : [b, next]
    if (differ(next, b)) [a, atA] = [b, b.value]
    else atA /= 2
    ;[b, best] = [next, closest([best, next])]
  }
  return [best, [a, b]]
}

/** The first point at which the function can be measured, looking ever further from `y`. */
async function firstProbe(probe: Prober, y: number): Promise<Probe | undefined> {
  for (let step = 0; step <= NEARBY; step = -step + (step > 0 ? 0 : LONGEST_STEP)) {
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

/** A change of sign is a zero only if the function gets there. */
async function resolve(
  probe: Prober,
  ends: Bracket,
  isClose: (probe: Probe) => boolean,
  probes: readonly Probe[],
): Promise<Located> {
  const [nearest, across] = await closeIn(probe, ends, isClose, probes)
  const best = isClose(nearest) ? nearest : [nearest, ...across].find((point) => !isOffZero(point))
  if (!best) return { found: false, best: nearest, across }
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
  return ends ? resolve(probe, ends, isClose, probes) : { found: false, best: start && closest(probes) }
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
  const crossings = (): Bracket[] => {
    const sorted = probes.toSorted((a, b) => a.y - b.y)
    return sorted.slice(1).flatMap((b, i) => (differ(b, sorted[i]) ? [[sorted[i], b] as const] : []))
  }
  for (let offset = -SCAN.reach; offset <= SCAN.reach; offset += SCAN.step) await probe(from + offset)
  if (probes.length === 0) return { found: false, best: undefined }
  for (let k = 1; k <= SCAN.refinements && crossings().length === 0; k++) {
    const { y } = closest(probes)
    for (const side of [-1, 1]) await probe(y + (side * SCAN.step) / 2 ** k)
  }
  for (let offset = 2 * SCAN.reach; offset < 2 * REACH && crossings().length === 0; offset *= 2)
    for (const side of [-1, 1]) await probe(from + side * offset)
  const distance = ([a, b]: Bracket): number =>
    Math.abs((a.y + b.y) / 2 - Math.min(NEARBY, Math.max(-NEARBY, anchor)))
  if (crossings().length === 0) return { found: false, best: closest(probes) }
  const [nearest, ...rest] = crossings().sort((a, b) => distance(a) - distance(b))
  const others: number[] = []
  for (const ends of rest.slice(0, 3)) {
    const [other] = await closeIn(probe, ends, ({ value, error }) => Math.abs(value) <= Math.max(0.03, error))
    others.push(other.y)
  }
  const located = await resolve(probe, nearest, isClose, probes)
  return located.found ? { ...located, others } : located
}

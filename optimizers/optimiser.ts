export type Vector = readonly number[]

/** A noisy measurement, at one point, of a function whose zero is sought. For a minimum, that function is the gradient. */
export interface Observation {
  readonly value: Vector
  readonly standardError: Vector
  /** Row i holds the derivatives of `value[i]`. */
  readonly jacobian: readonly Vector[]
  readonly jacobianError: readonly Vector[]
  /** The size of the batch behind it. */
  readonly weight: number
}

/** A proposed step from `point` to `point + delta`. It starts as minus the observed value. */
export interface Move {
  readonly point: Vector
  readonly delta: Vector
  readonly observation: Observation
}

/** One pure transform of a move, with explicit state. Optimisers are built by chaining them. */
export interface Optimiser<State = unknown> {
  readonly init: State
  step(state: State, move: Move): readonly [State, Move]
}

/**
 * Applies each transform in turn.
 *
 * @param links The transforms, in the order in which they act on a step.
 * @returns One optimiser, whose state is the list of theirs.
 * @example
 * const optimiser = chain(newtonScaling, gain(decaying()), clipping(1))
 */
export const chain = (...links: readonly Optimiser[]): Optimiser<readonly unknown[]> => ({
  init: links.map(({ init }) => init),
  step: (states, first) =>
    links.reduce<readonly [readonly unknown[], Move]>(
      ([done, move], link, i) => {
        const [state, next] = link.step(states[i], move)
        return [[...done, state], next]
      },
      [[], first],
    ),
})

/** A transform of the step that needs no state. */
export const reshaping = (delta: (move: Move) => Vector): Optimiser<undefined> => ({
  init: undefined,
  step: (state, move) => [state, { ...move, delta: delta(move) }],
})

/** One iteration: the new state, and the next point. */
export function advance<State>(
  optimiser: Optimiser<State>,
  state: State,
  point: Vector,
  observation: Observation,
): readonly [State, Vector] {
  const [next, { delta }] = optimiser.step(state, {
    point,
    delta: observation.value.map((x) => -x),
    observation,
  })
  return [next, point.map((x, i) => x + delta[i])]
}

/**
 * Shortens the step, keeping its direction, until no coordinate moves by more than `longest`.
 *
 * @param longest The furthest that a coordinate may move in one step.
 * @returns An optimiser with no state.
 * @example
 * const cautious = chain(newtonScaling, clipping(0.5))
 */
export const clipping = (longest: number): Optimiser<undefined> =>
  reshaping(({ delta }) => {
    const factor = Math.min(1, longest / Math.max(...delta.map(Math.abs)))
    return delta.map((x) => x * factor)
  })

/**
 * Keeps the next point within a box.
 *
 * @param low The least value of each coordinate.
 * @param high The greatest value of each.
 * @returns An optimiser with no state.
 * @example
 * const boxed = chain(newtonScaling, projection([0], [10]))
 */
export const projection = (low: Vector, high: Vector): Optimiser<undefined> =>
  reshaping(({ point, delta }) =>
    delta.map((x, i) => Math.min(high[i], Math.max(low[i], point[i] + x)) - point[i]),
  )

/** A number for each iteration, counted from 0. */
export type Schedule = (iteration: number) => number

interface Decay {
  /** The first gain. Default 1, which is right after `newtonScaling`. */
  readonly scale?: number
  /** Default 0.6. Between ½ and 1, averaging attains the least possible variance; 1 is Robbins and Monro's a/n. */
  readonly power?: number
  /** How many iterations the gain stays near its first value. Default 4. */
  readonly delay?: number
}

/**
 * scale × (1 + n/delay)^−power.
 *
 * @param decay The `scale` (default 1), the `power` (0.6) and the `delay` (4).
 * @returns A schedule: the gain at iteration n, counted from 0.
 * @example
 * const fifth = decaying({ power: 1 })(4) // 0.5
 */
export const decaying =
  ({ scale = 1, power = 0.6, delay = 4 }: Decay = {}): Schedule =>
  (iteration) =>
    scale * (1 + iteration / delay) ** -power

/**
 * Batch sizes that start at `first` and grow by `ratio`.
 *
 * @param first The size at iteration 0.
 * @param ratio The factor from one size to the next. Default 1.5.
 * @returns A schedule of whole numbers.
 * @example
 * const third = growing(1000, 2)(2) // 4000
 */
export const growing =
  (first: number, ratio = 1.5): Schedule =>
  (iteration) =>
    Math.ceil(first * ratio ** iteration)

/**
 * Multiplies the step by a schedule.
 *
 * @param schedule The factor at each iteration.
 * @returns An optimiser whose state counts the iterations.
 * @example
 * const harmonic = gain((n) => 1 / (n + 1))
 */
export const gain = (schedule: Schedule): Optimiser<number> => ({
  init: 0,
  step: (iteration, move) => [
    iteration + 1,
    { ...move, delta: move.delta.map((x) => x * schedule(iteration)) },
  ],
})

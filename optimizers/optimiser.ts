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

/** Applies each transform in turn. */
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

/** The page's state: a scenario, the changes that wait for it, and its answers. */
import { DEFAULT_LEVEL } from '../../../sensitivity/quantities/value-at-risk.js'
import type { Answers, Figure, Outcome, Question, Scenario, Source, Start, Worded } from '../protocol.js'
import { Lane } from './lane.js'

export type AnswerName = keyof Answers
export type Slot<A> = Outcome<A> | { readonly soFar: Worded }
/** Each is of the revision that it was asked at, and is current only while that is the state's. */
export type Slots = { readonly [K in AnswerName]?: Slot<Answers[K]> & { readonly revision: number } }

export interface Settings {
  readonly target: number
  readonly level: number
}

export interface View extends Settings {
  readonly title: string
  readonly scenario: Scenario | undefined
  readonly answers: Slots
  /** It rises at once with every change by the user. */
  readonly revision: number
}

export interface Refusal {
  /** As it stood in the field. */
  readonly entry: string
  readonly reason: string
}

export interface State extends View {
  /** Values that the worker has yet to accept. `undefined` removes the entry. */
  readonly pending: ReadonlyMap<string, number | undefined>
  readonly refusals: ReadonlyMap<string, Refusal>
  readonly solving?: { readonly path: string; readonly revision: number; readonly slot?: Slot<Figure> }
  readonly pinned?: View | undefined
  readonly fault?: string | undefined
}

/** The answers after ψ, in lists that can be computed side by side. The curve takes its scale from the capital. */
const REST = [['valueAtRisk'], ['capital', 'curve'], ['premium'], ['elasticities']] as const
export const ANSWERS = ['ruin', ...REST.flat()] as const

/** The milliseconds for which a slider must rest before they start, so that ψ has the processor during a drag. */
const REST_AFTER = 50

export const resultOf = <A>(slot: Slot<A> | undefined): A | undefined =>
  slot && 'result' in slot ? slot.result : undefined

export const isFinal = ({ answers, revision }: State, name: AnswerName): boolean =>
  answers[name]?.revision === revision && !('soFar' in answers[name])

export const isSettled = (state: State): boolean => ANSWERS.every((name) => isFinal(state, name))

export const questionOf = ({ scenario, target, level, pending }: State): Question | undefined =>
  scenario && pending.size === 0
    ? { spec: scenario.spec, warnings: scenario.warnings, target, level }
    : undefined

const without = <A>(map: ReadonlyMap<string, A>, key: string): Map<string, A> =>
  new Map([...map].filter(([other]) => other !== key))

export class Explorer {
  state: State
  onChange = (): void => undefined
  private readonly lanes: Readonly<Record<'quick' | 'solver', Lane> & { rest: readonly Lane[] }>
  private outdated = new AbortController()
  private solver = new AbortController()
  /** A model that waits to take the scenario's place. */
  private incoming: Source | undefined
  private opened: Source
  private isFollowing = false

  constructor({ title, target, ...source }: Start, script: string) {
    this.lanes = { quick: new Lane(script), rest: REST.map(() => new Lane(script)), solver: new Lane(script) }
    const empty = { scenario: undefined, answers: {}, pending: new Map(), refusals: new Map() }
    this.state = { title, target, level: DEFAULT_LEVEL, revision: 0, ...empty }
    this.opened = source
    this.open(title, source)
    this.lanes.rest[0].start()
  }

  open(title: string, source: Source): void {
    this.opened = source
    this.update({ title, scenario: undefined, answers: {} })
    this.replace(source)
  }

  reset(): void {
    this.replace(this.opened)
  }

  set(path: string, value: number | undefined): void {
    const { pending, refusals } = this.state
    this.revise({ pending: without(pending, path).set(path, value), refusals: without(refusals, path) })
  }

  configure(key: keyof Settings, value: number): void {
    if (!(value > 0 && value < 1))
      return this.refuse(key, String(value), 'expected a share above 0 and below 100%, such as 0.5%')
    this.revise({ [key]: value, refusals: without(this.state.refusals, key) })
  }

  refuse(path: string, entry: string, reason: string): void {
    this.update({ refusals: new Map(this.state.refusals).set(path, { entry, reason }) })
  }

  /** Answers that are still to come join the pinned ones, unless the scenario changes first. */
  pin(): void {
    const { title, scenario, answers, target, level, revision } = this.state
    if (!isFinal(this.state, 'ruin')) return
    const current = Object.entries(answers).filter(([, slot]) => slot.revision === revision)
    this.update({
      pinned: { title, scenario, answers: Object.fromEntries(current), target, level, revision },
    })
  }

  unpin(): void {
    this.update({ pinned: undefined })
  }

  /** Moves a parameter to where ψ meets the target. A root that has not converged is shown, and not taken. */
  async solve(path: string): Promise<void> {
    const { revision } = this.state
    const outdated = this.outdated.signal
    this.solver.abort()
    this.solver = new AbortController()
    const signal = AbortSignal.any([outdated, this.solver.signal])
    const show = (slot?: Slot<Figure>): void => {
      if (!signal.aborted) this.update({ solving: { path, revision, slot } })
    }
    show()
    // A click that leaves a field comes just after that field's change.
    while (this.state.pending.size > 0 && !signal.aborted) await new Promise((wake) => setTimeout(wake, 10))
    const question = questionOf(this.state)
    if (!question) return
    const slot = await this.lanes.solver.ask('solve', { ...question, path }, signal, (soFar) =>
      show({ soFar }),
    )
    const root = resultOf(slot)
    if (signal.aborted || !root?.converged) return show(slot)
    this.set(path, root.value)
    this.update({ solving: { path, revision: this.state.revision, slot } })
  }

  private update(changes: Partial<State>): void {
    this.state = { ...this.state, ...changes }
    this.onChange()
  }

  private replace(source: Source): void {
    this.incoming = source
    this.revise({ pending: new Map(), refusals: new Map(), fault: undefined })
  }

  private revise(changes: Partial<State>): void {
    this.outdated.abort()
    this.outdated = new AbortController()
    this.update({ ...changes, revision: this.state.revision + 1 })
    if (!this.isFollowing) void this.follow()
  }

  /** Takes in the changes and gives ψ, until it has caught up with the user. */
  private async follow(): Promise<void> {
    this.isFollowing = true
    let signal: AbortSignal
    do {
      await this.takeChanges()
      signal = this.outdated.signal
      await this.answer('ruin', this.lanes.quick, signal)
    } while (signal.aborted)
    this.isFollowing = false
    await new Promise((wake) => setTimeout(wake, REST_AFTER))
    // Solvers leave a core to ψ. Simulations are slow and can be stopped at once, so all of them tighten together.
    const isSimulated = resultOf(this.state.answers.ruin)?.paths !== 0
    const count = isSimulated ? REST.length : Math.max(1, navigator.hardwareConcurrency - 1)
    await Promise.all(
      REST.map(async (names, i) => {
        for (const name of names)
          if (!signal.aborted) await this.answer(name, this.lanes.rest[i % count], signal)
      }),
    )
  }

  private async takeChanges(): Promise<void> {
    for (;;) {
      const [source, { scenario, pending }] = [this.incoming, this.state]
      const [next] = pending
      if (source) await this.takeModel(source)
      else if (scenario && next) await this.takeValue(scenario, ...next)
      else return
    }
  }

  private async takeModel(source: Source): Promise<void> {
    const outcome = await this.lanes.quick.ask('open', source)
    if (source !== this.incoming) return
    this.incoming = undefined
    this.update({
      scenario: resultOf(outcome),
      fault: 'failure' in outcome ? outcome.failure.message : undefined,
    })
  }

  private async takeValue(scenario: Scenario, path: string, value: number | undefined): Promise<void> {
    const outcome = await this.lanes.quick.ask('change', { scenario, path, value })
    if (this.incoming) return
    const { pending } = this.state
    const isLatest = pending.get(path) === value
    this.update({
      scenario: resultOf(outcome) ?? scenario,
      pending: isLatest ? without(pending, path) : pending,
    })
    if (isLatest && 'failure' in outcome)
      this.refuse(
        path,
        value === undefined ? '' : String(value),
        outcome.failure.message.replace(`${path}: `, ''),
      )
  }

  private async answer(name: AnswerName, lane: Lane, signal: AbortSignal): Promise<void> {
    const [{ revision, answers }, question] = [this.state, questionOf(this.state)]
    if (!question) return
    const keep = (slot: Slot<Answers[AnswerName]>): void => {
      const joined = ({ answers }: View): Slots => ({ ...answers, [name]: { ...slot, revision } })
      const { pinned } = this.state
      if (this.incoming) return
      this.update({
        answers: joined(this.state),
        pinned: pinned?.revision === revision ? { ...pinned, answers: joined(pinned) } : pinned,
      })
    }
    const input = { ...question, needed: resultOf(answers.capital)?.value }
    const outcome = await lane.ask(name, input, signal, (soFar) => signal.aborted || keep({ soFar }))
    // During a drag every ψ is out of date when it comes. It is shown as such, so that the figure keeps moving.
    if (!signal.aborted || (name === 'ruin' && resultOf(outcome)?.converged)) keep(outcome)
  }
}

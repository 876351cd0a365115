/** The four figures, and the warnings of every answer. */
import type { VNode } from 'preact'
import { percent } from '../../format.js'
import { sentence } from '../../report/words.js'
import type { Judged } from '../protocol.js'
import { type AnswerName, ANSWERS, isFinal, resultOf, type State, type View } from './explorer.js'

export const FIGURES = ['ruin', 'valueAtRisk', 'capital', 'premium'] as const

export const labelOf = (name: AnswerName, { target, level }: View): string =>
  ({
    ruin: 'Probability of ruin, ψ',
    valueAtRisk: `Value at risk at ${percent(level)}`,
    capital: `Capital for ψ = ${percent(target)}`,
    premium: `Premium for ψ = ${percent(target)}`,
    elasticities: 'What moves ψ',
    curve: 'ψ against capital',
  })[name]

type Status = 'current' | 'running' | 'stale'

export const statusOf = (state: State, name: AnswerName): Status =>
  isFinal(state, name) ? 'current' : state.answers[name]?.revision === state.revision ? 'running' : 'stale'

export const Badge = ({ status }: { readonly status: Status }): VNode | null =>
  status === 'current' ? null : <span class="badge">{status === 'running' ? 'so far' : 'updating'}</span>

function verdictOf({ answers, target }: State): VNode | undefined {
  const psi = resultOf(answers.ruin)
  if (!psi?.converged) return undefined
  // A solved root meets the target only to the solver's own accuracy.
  const [low, high] = [psi.interval[0] * (1 - 1e-5), psi.interval[1] * (1 + 1e-5)]
  const [tone, words] =
    high < target ? ['meets', 'Meets'] : low > target ? ['misses', 'Misses'] : ['', 'Is at']
  return <p class={`verdict ${tone}`}>{`${words} the target`}</p>
}

function Card({ state, name }: { readonly state: State; readonly name: (typeof FIGURES)[number] }): VNode {
  const [slot, status, { pinned }] = [state.answers[name], statusOf(state, name), state]
  const shown = slot && ('soFar' in slot ? slot.soFar : resultOf(slot))
  const label = labelOf(name, state)
  const [value, mark] = (shown?.text ?? '–').split(/ (?=\()/)
  return (
    <section class="card" id={name} data-status={status}>
      <h2>{label}</h2>
      <Badge status={status} />
      <div class="answer">
        <p class="value" aria-live={name === 'ruin' ? 'polite' : undefined}>
          {value}
          {mark && <small> {mark}</small>}
        </p>
        <p class="range">
          {slot && 'failure' in slot
            ? sentence(slot.failure.message.replace(/^(of|for): /, ''))
            : shown?.range}
        </p>
        {name === 'ruin' && status === 'current' && verdictOf(state)}
      </div>
      {pinned && (
        <p class="pinned" title={resultOf(pinned.answers[name])?.range}>
          Pinned: {resultOf(pinned.answers[name])?.text ?? 'no figure'}
          {labelOf(name, pinned) !== label && ` (${labelOf(name, pinned)})`}
        </p>
      )}
    </section>
  )
}

export const Figures = ({ state }: { readonly state: State }): VNode => (
  <div class="figures">
    {FIGURES.map((name) => (
      <Card key={name} state={state} name={name} />
    ))}
  </div>
)

/** A warning stays for as long as the answer that it is about. */
export function Warnings({ state }: { readonly state: State }): VNode | null {
  const about = new Map<string, AnswerName[]>()
  for (const name of ANSWERS)
    for (const warning of resultOf<Judged>(state.answers[name])?.warnings ?? [])
      about.set(warning, [...(about.get(warning) ?? []), name])
  if (about.size === 0) return null
  return (
    <aside class="warnings" id="warnings">
      <h2>Keep in mind</h2>
      <ul>
        {[...about].map(([warning, names]) => (
          <li key={warning} class={names.some((name) => isFinal(state, name)) ? '' : 'outdated'}>
            {names.length < 3 && <b>{names.map((name) => labelOf(name, state)).join('; ')}: </b>}
            {sentence(warning)}
          </li>
        ))}
      </ul>
    </aside>
  )
}

/** A slider, a field and a button to solve, for each parameter. */
import type { VNode } from 'preact'
import { useRef } from 'preact/hooks'
import { percent } from '../../format.js'
import { sentence } from '../../report/words.js'
import type { Control } from '../protocol.js'
import { writeNumber } from '../typed-number.js'
import type { Explorer, Settings, State } from './explorer.js'
import { NumberField } from './number-field.js'

interface Props {
  readonly explorer: Explorer
}

/** At least a hundred round steps. */
function trackOf([from, to]: Control['span']): Record<'min' | 'max' | 'step', number> {
  const step = Number(`1e${Math.floor(Math.log10((to - from) / 100))}`)
  const [min, max] = [Math.ceil(from / step), Math.floor(to / step)].map((n) =>
    Number((n * step).toPrecision(12)),
  )
  return { min, max, step }
}

const Refusal = ({
  reason,
  kept,
}: {
  readonly reason: string | undefined
  readonly kept: string
}): VNode | null =>
  reason === undefined ? null : <p class="refusal">{`${sentence(reason)} The figures are for ${kept}.`}</p>

function solverNote({ solving, revision }: State, path: string): VNode | undefined {
  if (solving?.path !== path || solving.revision !== revision) return undefined
  const { slot } = solving
  if (!slot || 'soFar' in slot)
    return <p>Solving… {slot && `${slot.soFar.text} so far. ${slot.soFar.range}`}</p>
  if ('failure' in slot) return <p class="refusal">{sentence(slot.failure.message)}</p>
  const { text, range, converged, warnings } = slot.result
  const finding = converged ? `${text} meets the target.` : `Left as it was. The search ended at ${text}.`
  return (
    <p class={converged ? '' : 'refusal'}>{[finding, ...[range, ...warnings].map(sentence)].join(' ')}</p>
  )
}

function Row({ explorer, control }: Props & { readonly control: Control }): VNode {
  const { state } = explorer
  const { path, label, group } = control
  const [id, name, value] = [`field:${path}`, `${label} (${group})`, state.pending.get(path) ?? control.value]
  // The track stays still under the hand, and moves only for a value that is off it.
  const span = useRef(control.span)
  if (control.value < span.current[0] || control.value > span.current[1]) span.current = control.span
  const pinned = state.pinned?.scenario?.controls.find(
    (other) => other.path === path && other.group === group,
  )?.value
  return (
    <div class="control" data-path={path}>
      <label for={id} title={path}>
        {label}
      </label>
      <NumberField
        id={id}
        text={writeNumber(value)}
        refusal={state.refusals.get(path)}
        onValue={(to) => explorer.set(path, to)}
        onRefusal={(entry, reason) => explorer.refuse(path, entry, reason)}
      />
      <input
        type="range"
        aria-label={name}
        {...trackOf(span.current)}
        value={value}
        onInput={({ currentTarget }) => explorer.set(path, currentTarget.valueAsNumber)}
      />
      <button class="small" aria-label={`Solve for this: ${name}`} onClick={() => explorer.solve(path)}>
        Solve for this
      </button>
      <div class="note" id={`${id}:note`} role="status">
        <Refusal reason={state.refusals.get(path)?.reason} kept={writeNumber(control.value)} />
        {solverNote(state, path)}
        {pinned !== undefined && writeNumber(pinned) !== writeNumber(value) && (
          <p class="pinned">Pinned: {writeNumber(pinned)}</p>
        )}
      </div>
    </div>
  )
}

function Setting({
  explorer,
  name,
  label,
}: Props & { readonly name: keyof Settings; readonly label: string }): VNode {
  const [id, text, refusal] = [
    `field:${name}`,
    percent(explorer.state[name]),
    explorer.state.refusals.get(name),
  ]
  return (
    <div class="control" data-path={name}>
      <label for={id}>{label}</label>
      <NumberField
        id={id}
        text={text}
        refusal={refusal}
        onValue={(to) => explorer.configure(name, to)}
        onRefusal={(entry, reason) => explorer.refuse(name, entry, reason)}
      />
      <div class="note" id={`${id}:note`} role="status">
        <Refusal reason={refusal?.reason} kept={text} />
      </div>
    </div>
  )
}

export function Controls({ explorer }: Props): VNode {
  const { scenario, refusals } = explorer.state
  const { controls = [], omitted = 0 } = scenario ?? {}
  const hasHorizon = controls.some(({ path }) => path === 'horizon')
  return (
    <div class="controls">
      <fieldset>
        <legend>Question</legend>
        <Setting explorer={explorer} name="target" label="Target for ψ" />
        <Setting explorer={explorer} name="level" label="Value at risk level" />
        <label class="check">
          <input
            type="checkbox"
            checked={scenario && !hasHorizon}
            onChange={() => explorer.set('horizon', hasHorizon ? undefined : 1)}
          />
          Ruin at any time, with no horizon
        </label>
        {!hasHorizon && <Refusal reason={refusals.get('horizon')?.reason} kept="no horizon" />}
      </fieldset>
      {[...new Set(controls.map(({ group }) => group))].map((group) => (
        <fieldset key={group}>
          <legend>{group}</legend>
          {controls
            .filter((control) => control.group === group)
            .map((control) => (
              <Row key={control.path} explorer={explorer} control={control} />
            ))}
        </fieldset>
      ))}
      <p class="hint">
        The premium and a treaty's price stay fixed in money while the claims change, so their loadings move.
        {omitted > 0 && ` ${omitted} more parameters have no control here.`}
      </p>
    </div>
  )
}

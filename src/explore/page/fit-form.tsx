/** The fields by which a user answers the reader, or changes what it decided. */
import type { VNode } from 'preact'
import { FIT_FIELDS, type FitField, spelled } from '../fit-fields.js'
import type { Claims } from '../protocol.js'

interface Props {
  readonly claims: Claims
  /** The fields that these name are shown first. */
  readonly messages: readonly string[]
  readonly onEdit: (claims: Claims) => void
  readonly onSubmit: () => void
}

function inputFor(option: string, { kind, hint, choices = [] }: FitField, { claims, onEdit }: Props): VNode {
  const value = claims.entries[option] ?? ''
  const enter = (text: string): void => onEdit({ ...claims, entries: { ...claims.entries, [option]: text } })
  if (kind === 'file')
    return (
      <input
        type="file"
        onChange={({ currentTarget }) => onEdit({ ...claims, exposure: currentTarget.files?.[0] })}
      />
    )
  if (kind === 'flag')
    return (
      <input
        type="checkbox"
        checked={value !== ''}
        onChange={({ currentTarget }) => enter(currentTarget.checked ? 'yes' : '')}
      />
    )
  if (kind !== 'choice')
    return (
      <input
        type="text"
        value={value}
        placeholder={hint}
        onInput={({ currentTarget }) => enter(currentTarget.value)}
      />
    )
  return (
    <select value={value} onChange={({ currentTarget }) => enter(currentTarget.value)}>
      <option value="">from the file</option>
      {choices.map((choice) => (
        <option>{choice}</option>
      ))}
    </select>
  )
}

export function FitForm(props: Props): VNode {
  const isAsked = (option: string): boolean =>
    props.messages.some((message) => message.includes(spelled(option)))
  const fields = (asked: boolean): VNode => (
    <div class="fields">
      {Object.entries(FIT_FIELDS)
        .filter(([option]) => isAsked(option) === asked)
        .map(([option, field]) => (
          <label key={option} data-option={option}>
            <span>{field.label}</span>
            {inputFor(option, field, props)}
          </label>
        ))}
    </div>
  )
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault()
        props.onSubmit()
      }}
    >
      {fields(true)}
      <details>
        <summary>More options</summary>
        {fields(false)}
      </details>
      <button class="primary">Fit again</button>
    </form>
  )
}

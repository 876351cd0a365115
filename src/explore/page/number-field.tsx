import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { toFailure } from '../../../models/failure.js'
import { readNumber } from '../typed-number.js'

interface Props {
  readonly id: string
  readonly text: string
  readonly isRefused: boolean
  readonly onValue: (value: number) => void
  readonly onRefusal: (reason: string) => void
}

/** What is typed counts on Enter, or on leaving the field. A refused entry stays, to be corrected. */
export function NumberField({ id, text, isRefused, onValue, onRefusal }: Props): VNode {
  const [typed, setTyped] = useState({ text: '', isOpen: false })
  const commit = (entry: string): void => {
    setTyped({ text: entry, isOpen: false })
    try {
      onValue(readNumber(entry))
    } catch (error) {
      onRefusal(toFailure(error).message)
    }
  }
  return (
    <input
      id={id}
      class="number"
      type="text"
      autocomplete="off"
      value={typed.isOpen || (isRefused && typed.text) ? typed.text : text}
      aria-invalid={isRefused}
      aria-describedby={`${id}:note`}
      onInput={({ currentTarget }) => setTyped({ text: currentTarget.value, isOpen: true })}
      onKeyDown={({ key, currentTarget }) => key === 'Enter' && typed.isOpen && commit(currentTarget.value)}
      onBlur={({ currentTarget }) => (typed.isOpen ? commit(currentTarget.value) : undefined)}
    />
  )
}

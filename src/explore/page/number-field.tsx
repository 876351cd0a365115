import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { toFailure } from '../../../models/failure.js'
import { readNumber } from '../typed-number.js'
import type { Refusal } from './explorer.js'

interface Props {
  readonly id: string
  readonly text: string
  readonly refusal: Refusal | undefined
  readonly onValue: (value: number) => void
  readonly onRefusal: (entry: string, reason: string) => void
}

/** What is typed counts on Enter, or on leaving the field. A refused entry stays, to be corrected. */
export function NumberField({ id, text, refusal, onValue, onRefusal }: Props): VNode {
  const [typed, setTyped] = useState<string>()
  const commit = (entry: string): void => {
    setTyped(undefined)
    try {
      onValue(readNumber(entry))
    } catch (error) {
      onRefusal(entry, toFailure(error).message)
    }
  }
  return (
    <input
      id={id}
      class="number"
      type="text"
      autocomplete="off"
      value={typed ?? refusal?.entry ?? text}
      aria-invalid={refusal !== undefined}
      aria-describedby={`${id}:note`}
      onInput={({ currentTarget }) => setTyped(currentTarget.value)}
      onKeyDown={({ key, currentTarget }) =>
        key === 'Enter' && typed !== undefined && commit(currentTarget.value)
      }
      onBlur={({ currentTarget }) => typed !== undefined && commit(currentTarget.value)}
    />
  )
}

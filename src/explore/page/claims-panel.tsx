/** Takes a claims file, dropped anywhere on the page or chosen, and fits a model to it. */
import type { VNode } from 'preact'
import { useEffect, useMemo, useRef, useState } from 'preact/hooks'
import type { ModelSpec } from '../../../models/codecs/model-spec.js'
import type { FitResult } from '../../fitting/fit-claims.js'
import type { Claims, Outcome } from '../protocol.js'
import { FitForm } from './fit-form.js'
import { FitSummary } from './fit-summary.js'
import { Lane } from './lane.js'

interface Props {
  readonly script: string
  readonly onFit: (title: string, spec: ModelSpec) => void
}

const messagesOf = (outcome: Outcome<FitResult>): string[] =>
  'failure' in outcome ? [outcome.failure.message] : [...outcome.result.warnings, ...outcome.result.notes]

/** Whether files are being held over the page. */
function useDrop(onFiles: (files: readonly File[]) => void): boolean {
  const [isOver, setOver] = useState(false)
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return
      event.preventDefault()
      setOver(event.type === 'dragover')
      if (event.type === 'drop') onFiles(Array.from(event.dataTransfer.files))
    }
    const leaving = new AbortController()
    for (const type of ['dragover', 'dragleave', 'drop'] as const)
      addEventListener(type, onDrag, { signal: leaving.signal })
    return () => leaving.abort()
  }, [])
  return isOver
}

export function ClaimsPanel({ script, onFit }: Props): VNode {
  const lane = useMemo(() => new Lane(script), [script])
  const running = useRef<AbortController>(null)
  const [claims, setClaims] = useState<Claims>()
  const [outcome, setOutcome] = useState<Outcome<FitResult>>()
  const [isBusy, setBusy] = useState(false)
  const [isSeveral, setSeveral] = useState(false)

  const fit = async (given: Claims): Promise<void> => {
    running.current?.abort()
    const { signal } = (running.current = new AbortController())
    setBusy(true)
    const found = await lane.ask('fit', given, signal)
    if (signal.aborted) return
    setBusy(false)
    setOutcome(found)
    if ('result' in found) onFit(given.file.name, found.result.model)
  }
  const take = (files: readonly File[]): void => {
    setSeveral(files.length > 1)
    if (files.length !== 1) return
    // What was answered about one file says nothing of the next.
    const fresh = { file: files[0], entries: {} }
    setClaims(fresh)
    setOutcome(undefined)
    void fit(fresh)
  }
  const isOver = useDrop(take)

  return (
    <section id="claims" class={`claims ${isOver ? 'over' : ''} ${claims ? 'taken' : ''}`} aria-busy={isBusy}>
      <label class="choose">
        Drop a claims file here (CSV or .xlsx) to fit a model, or <u>choose one</u>. It stays on this
        computer.
        <input
          type="file"
          onChange={({ currentTarget }) => {
            take(Array.from(currentTarget.files ?? []))
            currentTarget.value = ''
          }}
        />
      </label>
      {isSeveral && (
        <p role="alert" class="refusal">
          Drop one file at a time.
        </p>
      )}
      {isBusy && <p role="status">Reading {claims?.file.name}…</p>}
      {claims && outcome && (
        <details open class={isBusy ? 'outdated' : ''}>
          <summary>
            {'failure' in outcome
              ? `${claims.file.name} is not fitted yet`
              : `The fit to ${claims.file.name}`}
          </summary>
          {'failure' in outcome ? (
            <div role="alert" class="warnings">
              <p>{outcome.failure.message}</p>
              <p>The figures below are still those of the model before.</p>
            </div>
          ) : (
            <FitSummary fit={outcome.result} />
          )}
          <FitForm
            claims={claims}
            messages={messagesOf(outcome)}
            onEdit={setClaims}
            onSubmit={() => fit(claims)}
          />
        </details>
      )}
    </section>
  )
}

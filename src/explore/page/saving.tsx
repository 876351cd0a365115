/** The buttons that save the model, the figures and the report. */
import type { VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import { csv } from '../../report/render/csv.js'
import { sentence } from '../../report/words.js'
import type { Figure, Outcome } from '../protocol.js'
import { isSettled, questionOf, type Slot, type State, type View } from './explorer.js'
import { FIGURES } from './figures.js'
import { Lane } from './lane.js'

const KEPT_FOR = 60_000

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), KEPT_FOR)
}

const orReason = <A,>(slot: Slot<A> | undefined, shape: (result: A) => object): object | undefined =>
  slot && 'failure' in slot
    ? { unavailable: slot.failure.message }
    : slot && 'result' in slot
      ? shape(slot.result)
      : undefined

const inNumbers = (figure: Figure): object => ({ ...figure, text: undefined, range: undefined })

const figuresOf = ({ title, target, level, scenario, answers }: View): object => ({
  title,
  target,
  level,
  ...Object.fromEntries(FIGURES.map((name) => [name, orReason(answers[name], inNumbers)])),
  parameters: Object.fromEntries(scenario?.controls.map(({ path, value }) => [path, value]) ?? []),
  elasticities: orReason(answers.elasticities, ({ rows, warnings }) => ({
    ...Object.fromEntries(
      rows.map(({ parameter, value, standardError, interval, converged }) => [
        parameter,
        { value, standardError, interval, converged },
      ]),
    ),
    warnings,
  })),
  curve: orReason(answers.curve, (curve) => curve),
})

export function Saving({ state, script }: { readonly state: State; readonly script: string }): VNode {
  const lanes = useMemo(() => ({ model: new Lane(script), report: new Lane(script) }), [script])
  const [writing, setWriting] = useState<AbortController>()
  const [fault, setFault] = useState<string>()
  const { title, pinned } = state
  const [question, settled] = [questionOf(state), isSettled(state)]
  const stem =
    title
      .replace(/\.(csv|tsv|txt|xlsx)$/i, '')
      .replace(/[^\p{L}\p{N}]+/gu, '-')
      .replace(/^-|-$/g, '')
      .slice(0, 80) || 'model'

  const save = (name: string, outcome: Outcome<string>): void => {
    setFault('failure' in outcome ? `${name} is not saved. ${sentence(outcome.failure.message)}` : undefined)
    if ('result' in outcome) download(name, outcome.result)
  }
  const saveModel = async (): Promise<void> =>
    question && save(`${stem}.yaml`, await lanes.model.ask('yaml', question))
  const saveFigures = (): void => {
    if (settled)
      download(`${stem}-figures.csv`, csv({ ...figuresOf(state), pinned: pinned && figuresOf(pinned) }))
  }
  const saveReport = async (): Promise<void> => {
    if (writing || !question) return writing?.abort()
    const stop = new AbortController()
    setWriting(stop)
    const outcome = await lanes.report.ask('report', { ...question, title }, stop.signal)
    setWriting(undefined)
    if (!stop.signal.aborted) save(`${stem}-report.html`, outcome)
  }
  return (
    <>
      <button aria-disabled={!question} onClick={saveModel}>
        Save model
      </button>
      <button aria-disabled={!settled} onClick={saveFigures}>
        Save figures
      </button>
      <button class="primary" aria-disabled={!question && !writing} onClick={saveReport}>
        {writing ? 'Writing the report… Stop' : 'Save report'}
      </button>
      {fault && (
        <p role="alert" class="refusal">
          {fault}
        </p>
      )}
    </>
  )
}

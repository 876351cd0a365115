import type { VNode } from 'preact'
import { useEffect } from 'preact/hooks'
import { sentence } from '../../report/words.js'
import { VERSION } from '../../version.js'
import { CurveChart, ElasticityChart } from './charts.js'
import { ClaimsPanel } from './claims-panel.js'
import { Controls } from './controls.js'
import { type Explorer, isFinal, isSettled } from './explorer.js'
import { Figures, Warnings } from './figures.js'
import { Saving } from './saving.js'

export function App({ explorer, script }: { readonly explorer: Explorer; readonly script: string }): VNode {
  const { state } = explorer
  const settled = isSettled(state)
  useEffect(() => void (document.title = state.title), [state.title])
  return (
    <>
      <header>
        <div>
          <p class="brand">Ruinwise</p>
          <h1>{state.title}</h1>
        </div>
        <div class="actions">
          <button aria-disabled={!isFinal(state, 'ruin')} onClick={() => explorer.pin()}>
            Pin to compare
          </button>
          {state.pinned && <button onClick={() => explorer.unpin()}>Unpin</button>}
          <button onClick={() => explorer.reset()}>Reset</button>
          <Saving state={state} script={script} />
        </div>
      </header>
      <ClaimsPanel script={script} onFit={(title, spec) => explorer.open(title, { spec, warnings: [] })} />
      {state.fault && (
        <p role="alert" class="refusal">
          {sentence(state.fault)}
        </p>
      )}
      <main aria-busy={!settled}>
        <Figures state={state} />
        <Controls explorer={explorer} />
        <div class="details">
          <Warnings state={state} />
          <CurveChart state={state} />
          <ElasticityChart state={state} />
        </div>
      </main>
      <footer>
        Ruin is a surplus below zero, and ψ is its probability. Intervals cover simulation and numerical
        error, and take the model's numbers as exact; for a fitted model, the report adds the error from the
        data. Made by Ruinwise {VERSION}. Nothing leaves this page.
      </footer>
    </>
  )
}

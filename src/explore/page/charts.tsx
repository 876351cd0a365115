/** ψ against capital, and the elasticities. Each has its numbers in a table too. */
import type { ComponentChildren, VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import { marked } from '../../format.js'
import { type BarChart, estimateLine, type Series, type XyChart } from '../../report/blocks.js'
import { amount, briefly, chance, range, sentence } from '../../report/words.js'
import type { Judged } from '../protocol.js'
import { resultOf, type State, type View } from './explorer.js'
import { Badge, labelOf, statusOf } from './figures.js'
import { Drawing } from './plot.js'
import { Table } from './table.js'

const MOST_BARS = 12
const [BLUE, BLACK, PURPLE] = [0, 3, 4]

interface Props {
  readonly state: State
}

function Panel({
  state,
  name,
  children,
}: Props & { name: 'curve' | 'elasticities'; children: ComponentChildren }): VNode {
  const [slot, status] = [state.answers[name], statusOf(state, name)]
  return (
    <section class="card chart" id={name} data-status={status}>
      <h2>{marked(labelOf(name, state), resultOf<Judged>(slot) ?? {})}</h2>
      <Badge status={status} />
      <div class="answer">
        {slot && 'failure' in slot ? <p>{sentence(slot.failure.message)}</p> : children}
      </div>
    </section>
  )
}

function seriesOf({ answers, scenario }: View, isPinned: boolean): Series[] {
  const [curve, psi] = [resultOf(answers.curve), resultOf(answers.ruin)]
  const capital = scenario?.controls.find(({ path }) => path === 'capital')?.value
  const here =
    psi && capital !== undefined && psi.value > 0
      ? [{ x: capital, y: psi.value, interval: psi.interval }]
      : []
  return [
    {
      ...estimateLine('', curve?.points ?? []),
      mark: isPinned ? 'dashes' : 'line',
      colour: isPinned ? PURPLE : BLUE,
    },
    { mark: 'dots', colour: isPinned ? PURPLE : BLACK, points: here },
  ]
}

function curveOf(view: View, pinned: View | undefined): XyChart {
  const series = [...(pinned ? seriesOf(pinned, true) : []), ...seriesOf(view, false)]
  const least = Math.min(view.target, ...series.flatMap(({ points }) => points.map(({ y }) => y || 1)))
  return {
    x: { label: 'Capital' },
    y: {
      label: 'Probability of ruin',
      isLog: true,
      unit: 'probability',
      domain: [Math.max(least / 3, 1e-300), 1],
    },
    series,
    level: { name: 'Target', y: view.target },
  }
}

export function CurveChart({ state }: Props): VNode {
  const { answers, pinned } = state
  const curve = resultOf(answers.curve)
  // The curve comes last, so the dot and the target that are drawn with it are of its own scenario.
  const view = useMemo(() => state, [curve])
  const chart = useMemo(() => curveOf(view, pinned), [view, pinned])
  return (
    <Panel state={state} name="curve">
      {curve && (
        <>
          <Drawing chart={chart} description="The probability of ruin at each capital" />
          <p class="hint">
            The dot is at the present capital, and a band is the interval.
            {pinned && (
              <span class="pinned">
                {' '}
                {marked(
                  `The dashed line is pinned, from ${pinned.title}`,
                  resultOf(pinned.answers.curve) ?? {},
                )}
                .
              </span>
            )}
          </p>
          <Table
            summary="The numbers"
            header={['Capital', 'ψ', 'Interval']}
            rows={curve.points.map((point) => [
              amount(point.at),
              briefly(chance, point),
              range(chance, point),
            ])}
          />
        </>
      )}
    </Panel>
  )
}

export function ElasticityChart({ state }: Props): VNode {
  const rows = resultOf(state.answers.elasticities)?.rows
  const pinned = resultOf(state.pinned?.answers.elasticities)?.rows
  const chart = useMemo(
    (): BarChart => ({ label: 'Elasticity', bars: rows?.slice(0, MOST_BARS) ?? [] }),
    [rows],
  )
  const asPinned = (path: string): string => {
    const row = pinned?.find(({ parameter }) => parameter === path)
    return row ? briefly(amount, row) : ''
  }
  return (
    <Panel state={state} name="elasticities">
      {rows && (
        <>
          <Drawing chart={chart} description="Elasticities, the largest first" />
          <p class="hint">The percentage by which ψ changes for a 1 % rise in each number.</p>
          <Table
            summary="The numbers"
            header={['Parameter', 'Elasticity', 'Interval', ...(pinned ? ['Pinned'] : [])]}
            rows={rows.map((row) => [
              row.name,
              briefly(amount, row),
              range(amount, row),
              ...(pinned ? [asPinned(row.parameter)] : []),
            ])}
          />
        </>
      )}
    </Panel>
  )
}

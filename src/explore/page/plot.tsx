import type { VNode } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import type { BarChart, XyChart } from '../../report/blocks.js'
import { drawn } from '../../report/render/chart.js'

interface Props {
  readonly chart: XyChart | BarChart
  readonly description: string
}

/** One of the report's charts, at the width that there is room for. It is drawn again only if that or `chart` changes. */
export function Drawing({ chart, description }: Props): VNode {
  const frame = useRef<HTMLDivElement>(null)
  const [width, setWidth] = useState(0)
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.floor(contentRect.width)))
    if (frame.current) observer.observe(frame.current)
    return () => observer.disconnect()
  }, [])
  useLayoutEffect(() => {
    if (width > 0) frame.current?.replaceChildren(drawn(chart, width, description, document))
  }, [chart, width, description])
  return <div class="drawing" ref={frame} />
}

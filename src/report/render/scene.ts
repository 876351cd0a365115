/** A square of the plane, with one scale on both axes. */
import * as Plot from '@observablehq/plot'
import type { Layer, Scene } from '../blocks.js'

const WIDEST = 520
const MARGINS = { marginLeft: 52, marginRight: 24, marginTop: 8, marginBottom: 28 }

function marksOf(layer: Layer, tone: string, pixelsPerUnit: number): Plot.Markish[] {
  const { mark, discs = [], boxes = [], segments = [], dots = [], size = 3 } = layer
  // A solid tint, so that overlapping shapes read as their union.
  const paint =
    mark === 'band' ? { fill: `color-mix(in srgb, ${tone} 25%, white)` } : { stroke: tone, strokeWidth: 1.2 }
  const ends = { x1: '0', y1: '1', x2: '2', y2: '3', clip: true, ...paint }
  const circles = discs.map(({ at, radius }) => [...at, radius * pixelsPerUnit])
  return [
    Plot.dot(circles, { x: '0', y: '1', r: '2', clip: true, ...paint }),
    Plot.rect(
      boxes.map((box) => box.flat()),
      ends,
    ),
    Plot.link(
      segments.map((segment) => segment.flat()),
      ends,
    ),
    Plot.dot([...dots], { x: '0', y: '1', r: size, fill: tone, clip: true }),
  ]
}

export function toScale(
  { view, series }: Scene,
  width: number,
  palette: readonly string[],
): Plot.PlotOptions {
  const spare = Math.max(0, width - WIDEST)
  const side = width - spare - MARGINS.marginLeft - MARGINS.marginRight
  const [x, y] = view.centre.map((middle) => ({
    domain: [middle - view.halfWidth, middle + view.halfWidth],
    label: null,
    ticks: 5,
  }))
  return {
    ...MARGINS,
    height: side + MARGINS.marginTop + MARGINS.marginBottom,
    marginLeft: MARGINS.marginLeft + spare / 2,
    marginRight: MARGINS.marginRight + spare / 2,
    x,
    y,
    r: { type: 'identity' },
    marks: [
      ...series.map((layer) => marksOf(layer, palette[layer.colour], side / (2 * view.halfWidth))),
      Plot.frame({ strokeOpacity: 0.3 }),
    ],
  }
}

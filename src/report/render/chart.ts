/** Charts as SVG, by Observable Plot. */
import * as Plot from '@observablehq/plot'
import type { Axis, BarChart, ChartPoint, Layer, Scene, Series, XyChart } from '../blocks.js'
import { amount, share } from '../words.js'

export const PALETTE = ['#1f5fa8', '#d9822b', '#1b8a6b', '#22262b', '#b4519b', '#8a8f98'] as const

const FONT_SIZE = 12
const Y_TICKS = 6
const LETTER_WIDTH = 0.64 * FONT_SIZE
const SUFFIXES = [
  [1e9, 'bn'],
  [1e6, 'm'],
] as const

function tickText({ unit }: Axis, value: number): string {
  if (unit === 'probability') return value === 0 ? '0' : share(value, 0, 2)
  const magnitude = Math.abs(value)
  const [size, suffix] = SUFFIXES.find(([least]) => magnitude >= least && magnitude < 1e12) ?? [1, '']
  return amount(value / size, 0, 7) + suffix
}

/** Powers of ten, with their doubles and halves where there are few. */
function logTicks(values: readonly number[], most: number): number[] {
  const [low, high] = [Math.min(...values), Math.max(...values)]
  const [from, to] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))]
  const stride = Math.ceil(Math.log10(high / low) / most) || 1
  return Array.from({ length: to - from + 1 }, (_, i) => from + i)
    .filter((power) => power % stride === 0)
    .flatMap((power) =>
      (3 * Math.log10(high / low) <= most ? [1, 2, 5] : [1]).map((digit) => Number(`${digit}e${power}`)),
    )
    .filter((tick) => tick >= low && tick <= high)
}

function scale(axis: Axis, values: readonly number[], most: number): Plot.ScaleOptions {
  const { label, isLog, domain, unit } = axis
  const ticks = isLog ? logTicks(domain ?? values, most) : unit === 'whole' ? [...new Set(values)] : most
  return {
    label,
    labelArrow: 'none',
    type: isLog ? 'log' : 'linear',
    ...(domain && { domain }),
    ticks,
    tickFormat: (value: number) => tickText(axis, value),
    grid: true,
  }
}

function marksOf({ mark, colour, points }: Series, { y: axis }: XyChart): Plot.Markish[] {
  const tone = PALETTE[colour % PALETTE.length]
  // A logarithmic axis has no place for 0, so such a value goes off the chart.
  const placed = (y: number): number => (axis.isLog && axis.domain ? Math.max(y, axis.domain[0] / 100) : y)
  const [x, y] = [(point: ChartPoint) => point.x, (point: ChartPoint) => placed(point.y)]
  const [y1, y2] = [0, 1].map((end) => (point: ChartPoint) => placed(point.interval?.[end] ?? NaN))
  const [all, ranged] = [[...points], points.filter(({ interval }) => interval)]
  if (mark === 'dots')
    return [
      Plot.ruleX(ranged, { x, y1, y2, stroke: tone, strokeWidth: 1.5 }),
      Plot.dot(all, { x, y, fill: tone, r: all.length > 1 ? 2.5 : 4.5 }),
    ]
  const band = Plot.areaY(ranged, { x, y1, y2, fill: tone, fillOpacity: 0.2, clip: true })
  const dashes = mark === 'dashes' && { strokeDasharray: '5 4' }
  const line = { x, y, stroke: tone, strokeWidth: all.length > 200 ? 1 : 1.6, clip: true, ...dashes }
  return mark === 'band' ? [band] : [band, Plot.line(all, line)]
}

function xy(chart: XyChart, width: number): Plot.PlotOptions {
  const { level, series } = chart
  const points = series.flatMap((one) => one.points)
  const places = points.map(({ x }) => x)
  const heights = chart.y.domain ?? points.map(({ y }) => y)
  const labelled = chart.y.isLog ? logTicks(heights, Y_TICKS) : heights.map((y) => Number(y.toPrecision(4)))
  const longest = Math.max(...labelled.map((y) => tickText(chart.y, y).length))
  return {
    height: Math.max(240, 0.42 * width),
    marginLeft: 16 + LETTER_WIDTH * Math.max(5, longest),
    marginTop: 28,
    marginBottom: 40,
    x: { ...scale(chart.x, places, Math.floor(width / 80)), labelAnchor: 'center' },
    y: { ...scale(chart.y, heights, Y_TICKS), inset: chart.y.domain ? 0 : 8 },
    marks: [
      ...series.map((one) => marksOf(one, chart)),
      level && [
        Plot.ruleY([level.y], { strokeDasharray: '2 3' }),
        Plot.text([level], {
          y: 'y',
          text: 'name',
          frameAnchor: 'right',
          dx: -10,
          dy: -9,
          fill: 'currentColor',
          stroke: 'white',
        }),
      ],
    ],
  }
}

function ranked({ label, bars }: BarChart, width: number): Plot.PlotOptions {
  type Bar = BarChart['bars'][number]
  return {
    height: 48 + 26 * bars.length,
    marginLeft: Math.min(0.55 * width, 12 + LETTER_WIDTH * Math.max(...bars.map(({ name }) => name.length))),
    marginTop: 4,
    marginBottom: 40,
    x: { ...scale({ label }, [], Math.floor(width / 100)), labelAnchor: 'center', nice: true },
    y: { label: null, domain: bars.map(({ name }) => name), tickSize: 0 },
    marks: [
      Plot.barX([...bars], { x: 'value', y: 'name', fill: ({ value }: Bar) => PALETTE[Number(value > 0)] }),
      Plot.ruleY([...bars], {
        y: 'name',
        x1: (bar: Bar) => bar.interval[0],
        x2: (bar: Bar) => bar.interval[1],
        strokeWidth: 2,
      }),
      Plot.ruleX([0]),
    ],
  }
}

// A square of the plane, with one scale on both axes.
const WIDEST = 520
const MARGINS = { marginLeft: 52, marginRight: 24, marginTop: 8, marginBottom: 28 }

function shapesOf(layer: Layer, tone: string, pixelsPerUnit: number): Plot.Markish[] {
  const { mark, discs = [], boxes = [], segments = [], dots = [], size = 3 } = layer
  // A solid tint, so that overlapping shapes read as their union.
  const paint =
    mark === 'band' ? { fill: `color-mix(in srgb, ${tone} 25%, white)` } : { stroke: tone, strokeWidth: 1.2 }
  const ends = { x1: '0', y1: '1', x2: '2', y2: '3', clip: true, ...paint }
  const [corners, links] = [boxes, segments].map((pairs) => pairs.map((pair) => pair.flat()))
  const circles = discs.map(({ at, radius }) => [...at, radius * pixelsPerUnit])
  return [
    Plot.dot(circles, { x: '0', y: '1', r: '2', clip: true, ...paint }),
    Plot.rect(corners, ends),
    Plot.link(links, ends),
    Plot.dot([...dots], { x: '0', y: '1', r: size, fill: tone, clip: true }),
  ]
}

function toScale({ view, series }: Scene, width: number): Plot.PlotOptions {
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
      ...series.map((layer) => shapesOf(layer, PALETTE[layer.colour], side / (2 * view.halfWidth))),
      Plot.frame({ strokeOpacity: 0.3 }),
    ],
  }
}

/** The chart as an SVG element of `document`. */
export function drawn(
  chart: XyChart | BarChart | Scene,
  width: number,
  description: string,
  document: Plot.PlotOptions['document'],
): ReturnType<typeof Plot.plot> {
  const options =
    'view' in chart ? toScale(chart, width) : 'bars' in chart ? ranked(chart, width) : xy(chart, width)
  const svg = Plot.plot({ marginRight: 24, ...options, width, document })
  svg.setAttribute('font-size', String(FONT_SIZE))
  svg.setAttribute('role', 'img')
  svg.setAttribute('aria-label', description)
  return svg
}

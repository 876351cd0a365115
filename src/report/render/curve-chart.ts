/** A curve as an SVG file of its own. */
import { AXES, type Axis } from '../../../sensitivity/quantities/axes.js'
import type { ProfilePoint } from '../../api/profiles.js'
import type { Series } from '../blocks.js'
import { svg } from './svg.js'

const WIDTH = 720
/** A ψ that varies by more than this factor is drawn on a logarithmic axis. */
const WIDE = 30

export function curveSvg(over: Axis, given: readonly ProfilePoint[]): string {
  const { x, y, isLaw } = AXES[over]
  const points = given
    .map(({ at, value, interval }) => ({ x: at, y: value, interval }))
    .sort((a, b) => a.x - b.x)
  const [least, most] = [
    Math.min(...points.map((point) => point.y)),
    Math.max(...given.map(({ interval }) => interval[1])),
  ]
  const isLog = !isLaw && least > 0 && most > WIDE * least
  const domain = isLog ? ([least / 2, Math.min(1, 2 * most)] as const) : ([0, isLaw ? 1 : most || 1] as const)
  const series: Series[] = [{ mark: points.length > 1 ? 'line' : 'dots', colour: 0, points }]
  const drawn = svg(
    { x: { label: x }, y: { label: y, unit: 'probability', isLog, domain }, series },
    WIDTH,
    `${y} by ${x.toLowerCase()}`,
  )
  // Outside a page it needs its namespace, and a ground of its own.
  return `${drawn.replace(/^<svg/, '<svg xmlns="http://www.w3.org/2000/svg" style="background: white"')}\n`
}

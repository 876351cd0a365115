/** A chart as text, where there is no browser's document to draw it in. */
// The same library as one file, which loads in less than half the time.
import { parseHTML } from 'linkedom/worker'
import type { BarChart, Scene, XyChart } from '../blocks.js'
import { drawn } from './chart.js'

export const svg = (chart: XyChart | BarChart | Scene, width: number, description: string): string =>
  drawn(chart, width, description, parseHTML('<html></html>').document).outerHTML

import type { Section } from './section.js'
import { answer } from './sections/answer.js'
import { curve } from './sections/curve.js'
import { data } from './sections/data.js'
import { elasticities } from './sections/elasticities.js'
import { frontier } from './sections/frontier.js'
import { optimization } from './sections/optimization.js'
import { paths } from './sections/paths.js'
import { rerun } from './sections/rerun.js'
import { runnerUp } from './sections/runner-up.js'
import { stress } from './sections/stress.js'
import { tail } from './sections/tail.js'
import { trace } from './sections/trace.js'
import { verification } from './sections/verification.js'

/** In the order in which they are read, and in which they get time. */
export const SECTIONS: readonly Section[] = [
  answer,
  data,
  runnerUp,
  elasticities,
  stress,
  curve,
  frontier,
  optimization,
  paths,
  tail,
  trace,
  verification((study) => study),
  rerun,
]

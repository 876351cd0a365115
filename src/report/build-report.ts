/** Runs the sections, and puts what they give into a format. */
import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { type AnyModel, asRisk, isSpatial } from '../../models/any-model.js'
import type { ModelSpec } from '../../models/codecs/model-spec.js'
import { type Failure, orThrow } from '../../models/failure.js'
import type { GeometrySpec } from '../../models/geometry/spec.js'
import type { Model } from '../../models/model.js'
import { meanOf } from '../../optimizers/problems/spatial.js'
import { withDefaults } from '../api/options.js'
import type { Estimate, Provenance } from '../api/results.js'
import { targetOf } from '../api/problem.js'
import { type Running, withRunner } from '../api/task.js'
import { sourcesOf } from '../files/load-model.js'
import { checkOutput, writeAtomically } from '../files/write-file.js'
import { VERSION } from '../version.js'
import {
  attempt,
  type Block,
  type Content,
  type Document,
  type Section,
  sectionsFor,
  text,
} from './blocks.js'
import { checkLevers } from './levers.js'
import { formatOf, reportFields, type ReportFormat, type ReportOptions } from './options.js'
import { csv } from './render/csv.js'
import { markdown } from './render/markdown.js'
import type { Runs } from './runs.js'
import { answer, summaryOf } from './sections/answer.js'
import { spatialOutline } from './spatial/study.js'
import { figuresOf, type ReportFigure, Study } from './study.js'
import { sentence } from './words.js'
import { curve } from './sections/curve.js'
import { data } from './sections/data.js'
import { elasticities } from './sections/elasticities.js'
import { frontier } from './sections/frontier.js'
import { optimization } from './sections/optimization.js'
import { paths } from './sections/paths.js'
import { rerun } from './sections/rerun.js'
import { result as resultSection } from './sections/result.js'
import { runnerUp } from './sections/runner-up.js'
import { stress } from './sections/stress.js'
import { tail } from './sections/tail.js'
import { trace } from './sections/trace.js'
import { treaty } from './sections/treaty.js'
import { verification } from './sections/verification.js'

export interface ReportResult extends Omit<Provenance, 'reason'> {
  /** The opening paragraphs. */
  readonly summary: readonly string[]
  /** A spatial model has none by default. */
  readonly target: number | null
  /** ψ, and the premium and the capital that meet the target. Each is null where there is none. */
  readonly estimate: Estimate | null
  readonly premium: Estimate | null
  readonly capital: Estimate | null
  /** For a spatial model, whose `estimate` is its functional's mean: the intensity that meets the target. */
  readonly intensity?: Estimate | null
  /** The figures of each section that applies, or `{unavailable}` with the reason. */
  readonly sections: Readonly<Record<string, object>>
  /** Null for a user's own functional. */
  readonly model: ModelSpec | GeometrySpec | null
  /** Every run reached its accuracy. */
  readonly converged: boolean
  /** The report's text, unless it went to a file or its format is `json`. */
  readonly document?: string
}

/** What a kind of model brings to a report. */
export interface Outline {
  readonly title: string
  readonly study: Runs
  readonly head: Omit<ReportResult, keyof Provenance | 'sections' | 'converged'>
  readonly sections: readonly Omit<Section<void>, 'applies'>[]
}

/** In the order in which they are read, and in which they get time. */
const SECTIONS: readonly Section[] = [
  answer,
  resultSection,
  treaty,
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
  verification,
  rerun,
]

async function riskOutline(model: Model, options: Running<ReportOptions>): Promise<Outline> {
  checkLevers(model, options)
  const study = new Study(model, options, options.runner)
  // The answers come first, whatever the time limit leaves for the rest.
  const answers: Record<ReportFigure['key'], Estimate | null> = {
    estimate: null,
    premium: null,
    capital: null,
  }
  for (const question of study.questions) answers[question.key] = figuresOf(await study.answer(question))
  const head = { summary: await summaryOf(study), target: study.target, ...answers, model: model.spec }
  return { title: 'Ruin report', study, head, sections: sectionsFor(study, SECTIONS) }
}

const CUT_SHORT =
  'some runs ended short of their accuracy or were left out. A longer time limit gives them room'

async function contentOf(build: () => Promise<Content>): Promise<Content> {
  const outcome = await attempt(build)
  if (E.isRight(outcome)) return outcome.right
  const { message } = outcome.left
  return { blocks: [text(`This cannot be shown. ${sentence(message)}`)], figures: { unavailable: message } }
}

async function render(format: ReportFormat, document: Document, result: ReportResult): Promise<string> {
  if (format === 'html') return (await import('./render/html.js')).html(document)
  if (format === 'markdown') return markdown(document)
  return format === 'csv' ? csv(result) : `${JSON.stringify(result, null, 2)}\n`
}

const fieldsFor = (model: AnyModel): typeof reportFields =>
  isSpatial(model) ? { ...reportFields, target: targetOf(meanOf(model)) } : reportFields

export const buildReport = (model: AnyModel, options: ReportOptions): TaskEither<Failure, ReportResult> =>
  withRunner(withDefaults(options, {}, fieldsFor(model)), async (settled) => {
    const { output, confidence, seed, runner } = settled
    const format = formatOf(settled)
    for (const key of ['vary', 'minimize', 'maximize'] as const) if (settled[key]) orThrow(asRisk(key, model))
    if (output !== undefined) await checkOutput(output, sourcesOf(model))
    const { title, study, head, sections } = await (isSpatial(model)
      ? spatialOutline(model, settled)
      : riskOutline(model, settled))
    const built = []
    for (const section of sections) built.push({ ...section, ...(await contentOf(section.build)) })

    const raised = built.flatMap((content) => content.warnings ?? [])
    const warnings = [...new Set([...model.warnings, ...raised, ...(study.isCutShort ? [CUT_SHORT] : [])])]
    const result: ReportResult = {
      ...head,
      sections: Object.fromEntries(built.flatMap(({ key, figures }) => (figures ? [[key, figures]] : []))),
      converged: !study.isCutShort,
      warnings,
      confidence,
      seed,
      seconds: runner.seconds,
      version: VERSION,
    }
    const [first, ...rest] = built
    const caution: Block[] = warnings.length > 0 ? [{ kind: 'warnings', items: warnings.map(sentence) }] : []
    const parts = [{ ...first, blocks: [...first.blocks, ...caution] }, ...rest]
    if (output === undefined && format === 'json') return result
    const document = await render(format, { title: settled.title ?? title, parts }, result)
    if (output === undefined) return { ...result, document }
    await writeAtomically(output, document)
    return result
  })

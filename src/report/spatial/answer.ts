/** A spatial model's answers, and how they were made. */
import * as E from 'fp-ts/lib/Either.js'
import type { Estimate, Provenance } from '../../api/results.js'
import { percent } from '../../format.js'
import { lead, note, type Section, table } from '../blocks.js'
import { howMade, rerunBlocks } from '../sections/rerun.js'
import type { Attempted } from '../study.js'
import { amount, briefly, type Format, range, sentence, unsettled } from '../words.js'
import type { SpatialStudy } from './study.js'

interface Finding {
  readonly label: string
  readonly format: Format
  readonly outcome: Attempted<Estimate & Provenance>
  say(value: string): string
}

function findings({ model, options, format, mean, slope, intensity }: SpatialStudy): Finding[] {
  const { quantity } = model
  const derivative = E.isRight(slope) ? E.right({ ...slope.right, ...slope.right.derivatives[0] }) : slope
  const all: Finding[] = [
    {
      label: quantity,
      format,
      outcome: mean,
      say: (value) => `At intensity ${amount(model.intensity)}, ${quantity} is ${value}.`,
    },
    {
      label: 'Derivative by the intensity',
      format: amount,
      outcome: derivative,
      say: (value) => `Its derivative by the intensity is ${value}.`,
    },
  ]
  const say = (value: string): string =>
    `An intensity of ${value} meets the target of ${format(options.target ?? NaN)}.`
  return intensity
    ? [...all, { label: 'Intensity for the target', format: amount, outcome: intensity, say }]
    : all
}

const found = (study: SpatialStudy): (Finding & { readonly result: Estimate & Provenance })[] =>
  findings(study).flatMap((one) => (E.isRight(one.outcome) ? [{ ...one, result: one.outcome.right }] : []))

function inWords(format: Format, estimate: Estimate): string {
  const [low, high] = estimate.interval
  return format === amount && low <= 0 && high >= 0
    ? `in the range ${range(format, estimate)}`
    : briefly(format, estimate)
}

export const summaryOf = (study: SpatialStudy): string[] =>
  findings(study).map(({ label, format, outcome, say }) =>
    E.isRight(outcome)
      ? outcome.right.converged
        ? say(inWords(format, outcome.right))
        : unsettled(label, format, outcome.right)
      : `${label}: not found. ${sentence(outcome.left.message)}`,
  )

export const answer: Section<SpatialStudy> = {
  key: 'answer',
  title: 'The answer',
  build: async (study) => {
    const results = found(study)
    const rows = results.map(({ label, format, result }) => [
      label,
      briefly(format, result),
      range(format, result),
    ])
    const { slope, model, options } = study
    return {
      blocks: [
        ...summaryOf(study).map(lead),
        ...(rows.length > 0 ? [table(['', 'Estimate', 'Range from simulation'], rows)] : []),
        note(`Ranges are ${percent(options.confidence)} intervals. They take the model's numbers as exact.`),
      ],
      ...(E.isRight(slope) && { figures: { derivative: slope.right.derivatives[0] } }),
      warnings: results.flatMap(({ label, result }) =>
        result.warnings.map((warning) =>
          model.warnings.includes(warning) ? warning : `${label}: ${warning}`,
        ),
      ),
    }
  },
}

export const rerun: Section<SpatialStudy> = {
  key: 'rerun',
  title: 'Model and methods',
  build: async (study) => {
    const [{ spec }, { options }] = [study.model, study]
    const methods = found(study).map(({ label, result }) => howMade(label, result, result.reason))
    return { blocks: spec ? rerunBlocks(spec, methods, { options, target: options.target }) : methods }
  },
}

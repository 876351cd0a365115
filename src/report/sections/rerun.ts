/** The model, the methods and the command that repeat the report. */
import * as E from 'fp-ts/lib/Either.js'
import { asYaml } from '../../files/write-model.js'
import { DEFAULTS } from '../../api/options.js'
import type { Estimate } from '../../api/results.js'
import { count, shellWord } from '../../format.js'
import { VERSION } from '../../version.js'
import { type Block, type Section, text } from '../blocks.js'
import type { Study } from '../study.js'
import { amount, sentence } from '../words.js'

const LONGEST_LIST = 12
const LONGEST_ATTACHMENT = 1e6

function abridged(_: string, entry: unknown): unknown {
  if (!Array.isArray(entry) || entry.length <= LONGEST_LIST || typeof entry[0] !== 'number') return entry
  const sorted = Float64Array.from(entry).sort()
  return `${count(sorted.length)} numbers from ${amount(sorted[0])} to ${amount(sorted[sorted.length - 1])}`
}

type Repeatable = Pick<Study, 'options'> & { readonly target: number | undefined }

function leverFlags({ vary = {}, cost = {}, minimize, maximize }: Repeatable['options']): string[] {
  const flags = (flag: string, values: readonly (string | undefined)[]): string[] =>
    values.flatMap((value) => (value === undefined ? [] : `--${flag} ${shellWord(value)}`))
  return [
    ...flags(
      'vary',
      Object.entries(vary).map(([path, [low, high]]) => `${path}=${low}:${high}`),
    ),
    ...flags(
      'cost',
      typeof cost === 'function' ? [] : Object.entries(cost).map(([path, weight]) => `${path}=${weight}`),
    ),
    ...flags('minimize', [minimize]),
    ...flags('maximize', [maximize]),
  ]
}

/** No command can state a cost that is a function. */
const hasOwnCost = ({ options }: Repeatable): boolean => typeof options.cost === 'function'

function command(study: Repeatable): string {
  const { target, options } = study
  const { seed, relError, paths, confidence, maxSeconds, verify, title } = options
  return [
    'ruinwise report model.json',
    target !== undefined && `--target ${target}`,
    ...(hasOwnCost(study) ? [] : leverFlags(options)),
    title !== undefined && `--title ${shellWord(title)}`,
    `--seed ${shellWord(seed)}`,
    paths !== undefined && `--paths ${paths}`,
    relError !== DEFAULTS.relError && `--rel-error ${relError}`,
    confidence !== DEFAULTS.confidence && `--confidence ${confidence}`,
    maxSeconds !== DEFAULTS.maxSeconds && `--max-seconds ${maxSeconds}`,
    verify === true && '--verify',
    '-o report.html',
  ]
    .filter((part) => part !== false)
    .join(' ')
}

export const howMade = (label: string, { method, paths }: Estimate, reason: string): Block =>
  text(`${label}: method ${method}${paths > 0 ? `, ${count(paths)} paths` : ''}. ${sentence(`it ${reason}`)}`)

/** The model, then `methods`, then the command. */
export function rerunBlocks(spec: object, methods: readonly Block[], study: Repeatable): Block[] {
  const shown: unknown = JSON.parse(JSON.stringify({ ...spec, fit: undefined }, abridged))
  const whole = JSON.stringify(spec)
  return [
    { kind: 'code', text: asYaml(shown).trimEnd() },
    ...methods,
    text(
      `Made by Ruinwise ${VERSION}. With that version and this model, the following command gives the same figures${hasOwnCost(study) ? ', but for the best mix, whose cost was a function' : ''}.`,
    ),
    { kind: 'code', text: command(study) },
    whole.length <= LONGEST_ATTACHMENT
      ? { kind: 'attachment', name: 'model.json', text: whole }
      : text('The model is too large to attach, so keep its files with this report.'),
  ]
}

export const rerun: Section = {
  key: 'rerun',
  title: 'Model and methods',
  build: async (study) => {
    const methods: Block[] = []
    for (const question of study.questions) {
      const outcome = await study.answer(question)
      if (E.isRight(outcome)) methods.push(howMade(question.label, outcome.right, outcome.right.reason))
    }
    return { blocks: rerunBlocks(study.model.spec, methods, study) }
  },
}

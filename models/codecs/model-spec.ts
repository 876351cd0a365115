/** A model as its file gives it. */
import type * as t from 'io-ts'
import { type PartKey, PARTS } from '../parts/list.js'
import { LINE_KEYS } from '../parts/lines.js'
import { checked, codec, described, exactlyOne, isMapping, mapping, schemaOf, text } from './combinators.js'
import { FitSpec } from './fit-spec.js'

const { claims, premium, capital, ...optional } = Object.fromEntries(
  Object.entries(PARTS).map(([key, { codec }]) => [key, codec]),
) as { [Key in PartKey]: (typeof PARTS)[Key]['codec'] }

const shared = {
  ...optional,
  fit: described(FitSpec, 'What ruinwise fit leaves for the report.'),
  $schema: text,
}

const OneLine = checked(mapping({ claims, premium, capital }, shared), exactlyOne('claimRate', 'arrivals'))

/** `mixing` may stand at the top too, where it is common to all lines. */
const OF_A_LINE = [...LINE_KEYS.filter((key) => key !== 'mixing'), 'arrivals']

const SeveralLines = checked(
  mapping({ capital, lines: optional.lines }, { claims, premium, ...shared }),
  (spec) => {
    const key = OF_A_LINE.find((one) => one in spec)
    if (key === 'arrivals') return [key, 'with lines, each has a Poisson claimRate']
    return key === undefined ? undefined : [key, `with lines, it belongs to each line, as lines.NAME.${key}`]
  },
)

/** With `lines` it has no `claims` and no `premium`, though its type, which programs rely on, says that it has. */
export type ModelSpec = t.TypeOf<typeof OneLine>

const hasLines = (value: unknown): boolean => isMapping(value) && (value.lines ?? undefined) !== undefined

export const ModelSpec = codec<ModelSpec>(
  OneLine.name,
  (value, context) =>
    (hasLines(value) ? SeveralLines : OneLine).validate(value, context) as t.Validation<ModelSpec>,
  {
    ...schemaOf(SeveralLines),
    required: ['capital'],
    if: { required: ['lines'] },
    else: { required: ['claims', 'premium'], ...exactlyOne('claimRate', 'arrivals').schema },
  },
)

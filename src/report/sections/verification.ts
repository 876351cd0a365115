/** The verdicts of `verify`, where they were asked for. */
import type { AnyModel } from '../../../models/any-model.js'
import { orThrow } from '../../../models/failure.js'
import { PART } from '../../running/runner.js'
import { describe, HEADER, rowOf, summaryOf } from '../../verify/wording.js'
import { note, type Section, table, text } from '../blocks.js'
import type { Runs } from '../runs.js'

const MEANING =
  'These checks test the computation, not whether the model suits the portfolio. A miss is a share of the expected size. "Detectable" is the least miss that nine runs in ten would find; a check that could not find one of 100 % is inconclusive.'

export const verification: Section<Runs & { readonly model: AnyModel }> = {
  key: 'verification',
  title: 'Verification',
  applies: (study) => study.options.verify === true,
  build: async (study) => {
    const { verify } = await import('../../verify/verify.js')
    const result = orThrow(
      await study.run(({ seed, threads, signal, maxSeconds, [PART]: part }) => {
        const options = { seed, threads, signal, maxSeconds, [PART]: part }
        return verify(options)(study.model)
      }),
    )
    const { verdict, checks, variations, counterexample, falseAlarm } = result
    return {
      blocks: [text(summaryOf(result).join(' ')), table(HEADER, checks.map(rowOf)), note(MEANING)],
      figures: { verdict, checks, variations, counterexample, falseAlarm },
      warnings: counterexample
        ? [`a verification check failed, so do not rely on these figures: ${describe(counterexample.check)}`]
        : [],
    }
  },
}

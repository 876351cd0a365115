import * as E from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { type AnyModel, asBuilt } from '../../models/any-model.js'
import type { Failure } from '../../models/failure.js'
import type { ReportResult } from './build-report.js'
import type { ReportOptions } from './options.js'
import { optionsFirst } from '../api/guards.js'

export type { ReportOptions, ReportResult }

/**
 * A report on a model: its figures, and a document in HTML, Markdown or CSV.
 *
 * @param options The `target`, the `format`, an `output` file, further sections, and the options of a run.
 * @returns A function from a model to a task of the document and its figures.
 * @example
 * const { summary } = await toPromise(report({ target: 0.01, format: 'markdown', paths: 1000 })(model))
 */
export const report = optionsFirst(
  'report',
  (options: ReportOptions = {}) =>
    (model: AnyModel): TaskEither<Failure, ReportResult> =>
    async () => {
      const built = asBuilt(model)
      return E.isLeft(built) ? built : (await import('./build-report.js')).buildReport(model, options)()
    },
)

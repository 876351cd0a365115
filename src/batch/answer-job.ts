/** What a thread does with a job. A job is input like any other: it is decoded, and can name no file and no code. */
import * as t from 'io-ts'
import { parseAnyModel } from '../../models/any-model.js'
import { decoded, isMapping, mapping } from '../../models/codecs/combinators.js'
import { orThrow, toFailure } from '../../models/failure.js'
import { quote } from '../../models/wording.js'
import { computeSlice } from '../cluster/slices.js'
import { VERSION } from '../version.js'
import { CommandName, runCommand } from './commands.js'
import { fromWire, refusedWith, toWire } from './wire.js'

const RowJob = mapping({ command: CommandName, options: t.unknown, model: t.unknown }, {})

async function computeRow(job: unknown, threads: number): Promise<object> {
  const { command, options, model } = decoded(RowJob, job, 'row')
  const result = orThrow<object>(await runCommand(command, options, threads)(orThrow(parseAnyModel(model)))())
  return { ...result, trace: undefined }
}

/** Never rejects: a failure is an answer too. */
export async function answerJob(wire: string, threads = 1): Promise<string> {
  try {
    const job = orThrow(fromWire(wire))
    const { version, row, slice } = isMapping(job) ? job : ({} as Record<string, unknown>)
    if (version !== VERSION)
      throw new Error(`this worker is version ${VERSION}, and refuses a job of version ${quote(version)}`)
    return toWire({ result: await (slice === undefined ? computeRow(row, threads) : computeSlice(slice)) })
  } catch (error) {
    return refusedWith(toFailure(error))
  }
}

/** A fit to a file that was dropped on the page. */
import { badInput, blaming, toFailure } from '../../../models/failure.js'
import { fitClaims, type FitResult } from '../../fitting/fit-claims.js'
import { fitField, spelled } from '../fit-fields.js'
import type { Claims } from '../protocol.js'
import { handedOver } from '../stand-ins/files.js'
import { readNumber } from '../typed-number.js'

function valueOf(option: string, text: string): string | number | boolean {
  const kind = fitField(option)?.kind
  if (kind === 'flag') return true
  if (kind !== 'number' && kind !== 'numberOrText') return text
  try {
    return readNumber(text)
  } catch (error) {
    return kind === 'number' ? blaming(spelled(option))(error) : text
  }
}

function handOver(file: File, path: string): string {
  handedOver.set(path, file)
  return path
}

export async function fit({ file, exposure, entries }: Claims): Promise<FitResult> {
  const given = Object.entries(entries).filter(([, text]) => text.trim() !== '')
  const options = Object.fromEntries(given.map(([option, text]) => [option, valueOf(option, text.trim())]))
  handedOver.clear()
  // To the reader, a bare dash is standard input.
  const path = handOver(file, file.name === '-' ? './-' : file.name)
  if (exposure) options.exposure = handOver(exposure, `exposure/${exposure.name}`)
  return fitClaims(path, options, spelled).catch((error: unknown) => {
    const [, option, rest] = /^(\w+)(:.*)/s.exec(toFailure(error).message) ?? []
    throw option in options ? badInput(spelled(option) + rest) : error
  })
}

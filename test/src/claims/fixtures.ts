import { randomUUID } from 'node:crypto'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { isLeft, isRight } from 'fp-ts/lib/Either.js'
import { expect, onTestFinished } from 'vitest'
import { type ClaimsData, readClaims, type ReadOptions } from '../../../src/claims/read-claims.js'

export const folder = join(tmpdir(), `claims-${randomUUID()}`)

let files = 0

export function save(content: string | Uint8Array): string {
  const path = join(folder, `claims-${++files}`)
  mkdirSync(folder, { recursive: true })
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  writeFileSync(path, content)
  return path
}

export async function read(content: string | Uint8Array, options?: ReadOptions): Promise<ClaimsData> {
  const result = await readClaims(save(content), options)()
  if (isLeft(result)) throw new Error(result.left.message)
  return result.right
}

export const amountsOf = async (content: string | Uint8Array, options?: ReadOptions): Promise<number[]> => [
  ...(await read(content, options)).amounts,
]

export async function refusalAt(path: string, options?: ReadOptions): Promise<string> {
  const result = await readClaims(path, options)()
  if (isRight(result)) throw new Error(`read as ${result.right.amounts.join(', ')}`)
  expect(result.left.kind).toBe('file')
  return result.left.message
}

export const refusalOf = (content: string | Uint8Array, options?: ReadOptions): Promise<string> =>
  refusalAt(save(content), options)

/** The start of a day in decimal years, by way of `Date` rather than the reader's own calendar. */
export const timeOf = (year: number, month: number, day: number): number =>
  year + (Date.UTC(year, month - 1, day) - Date.UTC(year, 0)) / (Date.UTC(year + 1, 0) - Date.UTC(year, 0))

/** A header and `count` rows, numbered from 0. */
export const tableOf = (header: string, count: number, row: (i: number) => string): string =>
  [header, ...Array.from({ length: count }, (_, i) => row(i))].join('\n')

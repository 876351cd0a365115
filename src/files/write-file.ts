import { randomUUID } from 'node:crypto'
import type { BigIntStats } from 'node:fs'
import { access, constants, realpath, rename, rm, stat, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { exception, RuinwiseError } from '../../models/failure.js'

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EACCES: 'there is no permission to write there',
  EPERM: 'there is no permission to write there, or another program has locked it',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EBUSY: 'another program has locked it',
}

export const refusal = (path: string, cause: string): RuinwiseError =>
  exception('file', `cannot write ${path}: ${cause}`)

export const causeOf = ({ code = '', message }: NodeJS.ErrnoException): string => CAUSES[code] ?? message

const statOf = (path: string): Promise<BigIntStats | undefined> =>
  stat(path, { bigint: true }).catch(() => undefined)

/** Refuses, before any work is done, a path that cannot be written or is one of the files being read. */
export async function checkOutput(path: string, inputs: Iterable<string> = []): Promise<void> {
  if (path === '' || path === '-') throw refusal(JSON.stringify(path), 'it is not the name of a file')
  const there = await statOf(path)
  if (there && !there.isFile())
    throw refusal(path, there.isDirectory() ? 'it is a folder' : 'it is not a plain file')
  for (const input of there ? inputs : []) {
    const source = await statOf(input)
    if (source && source.ino === there?.ino && source.dev === there.dev)
      throw refusal(path, 'it is an input file')
  }
  await access(there ? path : dirname(path), constants.W_OK).catch((error: NodeJS.ErrnoException) => {
    throw refusal(path, causeOf(error))
  })
}

/** A reader sees the old file or the whole new one. A link is followed, and an old file's permissions stay. */
export async function writeAtomically(path: string, text: string | Iterable<Buffer>): Promise<void> {
  const target = await realpath(path).catch(() => path)
  const old = await stat(target).catch(() => undefined)
  const draft = join(dirname(target), `.ruinwise-${randomUUID()}.tmp`)
  try {
    await writeFile(draft, text, { flag: 'wx', flush: true, mode: old?.mode ?? 0o666 })
    await rename(draft, target)
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined)
    throw refusal(path, causeOf(error as NodeJS.ErrnoException))
  }
}

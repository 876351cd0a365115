import { randomUUID } from 'node:crypto'
import type { BigIntStats } from 'node:fs'
import {
  access,
  constants,
  type FileHandle,
  open,
  readlink,
  realpath,
  rename,
  rm,
  stat,
  writeFile,
} from 'node:fs/promises'
import { basename, dirname, isAbsolute, join, sep } from 'node:path'
import { exception, RuinwiseError } from '../../models/failure.js'

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EACCES: 'there is no permission to write there',
  EPERM: 'there is no permission to write there, or another program has locked it',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EBUSY: 'another program has locked it',
  ELOOP: 'its symbolic links form a loop',
}

export const refusal = (path: string, cause: string): RuinwiseError =>
  exception('file', `cannot write ${path}: ${cause}`)

export const causeOf = ({ code = '', message }: NodeJS.ErrnoException): string => CAUSES[code] ?? message

const statOf = (path: string): Promise<BigIntStats | undefined> =>
  stat(path, { bigint: true }).catch(() => undefined)

const MOST_LINKS = 40

/** The file that a write to `path` reaches through any symbolic links. It need not exist yet. */
export async function targetOf(path: string): Promise<string> {
  let target = path
  for (let links = 0; links <= MOST_LINKS; links++) {
    const link = await readlink(target).catch(() => undefined)
    if (link === undefined) return target
    // Only the file system knows where `..` leads from a linked folder, so the names are not normalised.
    const next = isAbsolute(link) ? link : dirname(target) + sep + link
    const folder = await realpath(dirname(next)).catch((error: NodeJS.ErrnoException) => {
      throw refusal(path, causeOf(error))
    })
    target = join(folder, basename(next))
  }
  throw refusal(path, CAUSES.ELOOP)
}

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
  // A file is replaced by a new one beside it, so its folder must be writable too.
  for (const place of [dirname(await targetOf(path)), ...(there ? [path] : [])])
    await access(place, constants.W_OK).catch((error: NodeJS.ErrnoException) => {
      throw refusal(path, causeOf(error))
    })
}

/** Only root may give a file away, and some file systems have neither owners nor modes. */
async function inherit(file: FileHandle, { uid, gid, mode }: BigIntStats): Promise<void> {
  await file
    .chown(Number(uid), Number(gid))
    .catch(() => file.chown(-1, Number(gid)))
    .catch(() => undefined)
  await file.chmod(Number(mode) & 0o7777).catch(() => undefined)
}

/** A reader sees the old file or the whole new one. A link is followed, and an old file's permissions stay. */
export async function writeAtomically(path: string, text: string | Iterable<Buffer>): Promise<void> {
  const target = await targetOf(path)
  const old = await statOf(target)
  const draft = `${dirname(target)}${sep}.ruinwise-${randomUUID()}.tmp`
  try {
    const file = await open(draft, 'wx', old ? 0o600 : 0o666)
    try {
      await writeFile(file, text)
      if (old) await inherit(file, old)
      await file.sync()
    } finally {
      await file.close()
    }
    await rename(draft, target)
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined)
    throw refusal(path, causeOf(error as NodeJS.ErrnoException))
  }
}

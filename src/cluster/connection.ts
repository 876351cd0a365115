import type * as BullMQ from 'bullmq'
import type { Redis } from 'ioredis'
import { badInput, RuinwiseError } from '../../models/failure.js'
import { VERSION } from '../version.js'
import { addressOf } from './address.js'

/** Each version has its own queue, so that two can share a server during an upgrade. */
export const QUEUE = `ruinwise-${VERSION}`

const CONNECT_SECONDS = 4

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/ECONNREFUSED/, 'nothing listens there'],
  [/ENOTFOUND|EAI_AGAIN/, 'there is no such host'],
  [/NOAUTH/, 'it needs a password'],
  [/WRONGPASS/, 'it refuses the user name or the password'],
]

export interface Connection {
  readonly bullmq: typeof BullMQ
  readonly client: Redis
  /** The host and port, for messages. */
  readonly where: string
  /** An error in words, without the password. */
  readonly explain: (error: unknown) => string
}

const refusal = (message: string): RuinwiseError => badInput(`redis: ${message}`)

/** Rejects if `work` has not settled in time. */
export function within<A>(seconds: number, work: Promise<A>): Promise<A> {
  return new Promise((resolve, reject) => {
    const silence = new Error(`there was no answer within ${seconds} s`)
    const timer = setTimeout(() => reject(silence), 1000 * seconds)
    work.then(resolve, reject).finally(() => clearTimeout(timer))
  })
}

/** The first attempt must succeed. After that, the client reconnects by itself. */
export async function connect(url: string): Promise<Connection> {
  const [bullmq, { Redis }] = await Promise.all([import('bullmq'), import('ioredis')]).catch(
    (error: NodeJS.ErrnoException) => {
      if (!error.code?.endsWith('MODULE_NOT_FOUND')) throw error
      throw refusal('a cluster needs two more packages. Add them beside ruinwise: npm install bullmq ioredis')
    },
  )
  const { isSecure, ...address } = addressOf(url)
  const password = address.password || (process.env.RUINWISE_REDIS_PASSWORD ?? '')
  const where = `${address.host}:${address.port}`
  const explain = (error: unknown): string => {
    const { code = '', message = String(error) } = error as NodeJS.ErrnoException
    const known = CAUSES.find(([pattern]) => pattern.test(`${code} ${message}`))?.[1]
    return known ?? (password === '' ? message : message.replaceAll(password, '***'))
  }
  const client = new Redis({
    ...address,
    password,
    ...(isSecure && { tls: {} }),
    lazyConnect: true,
    maxRetriesPerRequest: null,
    disconnectTimeout: 100,
    retryStrategy: (attempt) => Math.min(100 * attempt, 1000),
  })
  try {
    const fault = new Promise((_, reject) => client.on('error', reject))
    await within(CONNECT_SECONDS, Promise.race([fault, client.connect().then(() => client.ping())]))
    return { bullmq, client, where, explain }
  } catch (error) {
    client.disconnect()
    throw refusal(`cannot use the server at ${where}: ${explain(error)}`)
  }
}

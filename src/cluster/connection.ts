import { isIP } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import type * as BullMQ from 'bullmq'
import type { Redis, RedisOptions } from 'ioredis'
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
  /** What every queue and worker of BullMQ is given. */
  readonly options: { readonly connection: Redis; readonly skipVersionCheck: boolean }
  readonly database: number
  /** The host and port, for messages. */
  readonly where: string
  /** An error in words, without the password. */
  readonly explain: (error: unknown) => string
  /** The refusal of a server that cannot serve. */
  readonly unusable: (error: unknown) => RuinwiseError
  /** Ends this connection, and those that BullMQ has made from it. */
  readonly disconnect: () => void
}

const refusal = (message: string): RuinwiseError => badInput(`redis: ${message}`)

/** Whether the server's user lacks a permission, which no retry mends. */
export const isForbidden = (error: unknown): boolean =>
  /NOPERM|user executing the script can't|ACL failure/.test(String(error))

/** Rejects if `work` has not settled in time. */
export function within<A>(seconds: number, work: Promise<A>): Promise<A> {
  return new Promise((resolve, reject) => {
    const silence = new Error(`there was no answer within ${seconds} s`)
    const timer = setTimeout(() => reject(silence), 1000 * seconds)
    work.then(resolve, reject).finally(() => clearTimeout(timer))
  })
}

/** Waits for a server that is loading its data, and tells whether it answers INFO. */
async function greet(client: Redis): Promise<boolean> {
  const info = await client.info().catch(() => undefined)
  if (info?.includes('\nloading:1')) return sleep(100).then(() => greet(client))
  await client.ping()
  return info !== undefined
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
  const unusable = (error: unknown): RuinwiseError =>
    refusal(`cannot use the server at ${where}: ${explain(error)}`)
  // BullMQ cannot close a copy whose start has failed, and an open one keeps the process alive.
  const clients: Redis[] = []
  const disconnect = (): void => clients.forEach((each) => each.disconnect())
  const open = (options: RedisOptions): Redis => {
    const opened = new Redis(options).on('error', () => undefined)
    clients.push(opened)
    return Object.assign(opened, {
      duplicate: (changes?: RedisOptions) => open({ ...opened.options, ...changes }),
    })
  }
  const client = open({
    ...address,
    password,
    // A server name tells a shared endpoint which certificate to show. TLS allows no IP address as one.
    ...(isSecure && { tls: isIP(address.host) ? {} : { servername: address.host } }),
    enableReadyCheck: false,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    disconnectTimeout: 100,
    retryStrategy: (attempt) => Math.min(100 * attempt, 1000),
  })
  try {
    const fault = new Promise<never>((_, reject) => client.on('error', reject))
    const greeting = client.connect().then(() => greet(client))
    const hasInfo = await within(CONNECT_SECONDS, Promise.race([fault, greeting]))
    // Both checks run INFO, which a restricted user or a hosted server may lack.
    client.options.enableReadyCheck = hasInfo
    const options = { connection: client, skipVersionCheck: !hasInfo }
    return { bullmq, client, options, database: address.db, where, explain, unusable, disconnect }
  } catch (error) {
    disconnect()
    throw unusable(error)
  }
}

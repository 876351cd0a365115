/** A Redis URL may hold a password, so no message repeats one. */
import * as t from 'io-ts'
import { type Codec, codec } from '../../models/codecs/combinators.js'

export interface Address {
  readonly host: string
  readonly port: number
  readonly db: number
  readonly username: string
  readonly password: string
  readonly isSecure: boolean
}

const STANDARD_PORT = 6379

/** Throws for what is no Redis URL. */
export function addressOf(url: string): Address {
  const { protocol, hostname, port, pathname, search, hash, username, password } = new URL(url)
  if (!/^rediss?:$/.test(protocol) || hostname === '' || !/^\/?\d*$/.test(pathname + search + hash))
    throw new TypeError('not a Redis URL')
  return {
    host: hostname.replace(/^\[|\]$/g, ''),
    port: port === '' ? STANDARD_PORT : Number(port),
    db: Number(pathname.slice(1)),
    username: decodeURIComponent(username),
    password: decodeURIComponent(password),
    isSecure: protocol === 'rediss:',
  }
}

export const RedisUrl: Codec<string> = codec('a Redis URL', (value, context) => {
  try {
    addressOf(typeof value === 'string' ? value : '')
    return t.success(value as string)
  } catch {
    return t.failure(
      undefined,
      context,
      'expected redis://[user:password@]host[:port][/database], or rediss:// for TLS. Percent-encode any / ? # or % in a password',
    )
  }
})

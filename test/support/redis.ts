import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'

export const PASSWORD = 'hush-hush'

export const urlFor = (port, password = PASSWORD) => `redis://:${password}@127.0.0.1:${port}`

/** A loopback port that was open a moment ago, and now is closed. */
export async function closedPort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

/** A real server on loopback that keeps nothing on disk. */
export async function startRedis() {
  const port = await closedPort()
  const server = spawn(
    'redis-server',
    [
      '--bind',
      '127.0.0.1',
      '--port',
      String(port),
      '--requirepass',
      PASSWORD,
      '--save',
      '',
      '--dbfilename',
      `none-${port}.rdb`,
    ],
    { cwd: tmpdir() },
  )
  const ended = once(server, 'close')
  let log = ''
  await Promise.race([
    new Promise((ready) =>
      server.stdout.on('data', (text) => /Ready to accept/.test((log += text)) && ready()),
    ),
    ended.then(() => Promise.reject(new Error(log))),
  ])
  return { port, url: urlFor(port), stop: () => (server.kill('SIGKILL'), ended) }
}

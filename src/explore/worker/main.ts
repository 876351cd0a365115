/** The page's worker. It gets one task at a time, or word to stop the one in hand. */
import { toFailure } from '../../../models/failure.js'
import type { Reply, Request } from '../protocol.js'
import { perform } from './tasks.js'

declare const self: {
  onmessage: (event: { readonly data: Request | 'stop' }) => void
  postMessage: (reply: Reply) => void
}

let running = new AbortController()

self.onmessage = async ({ data }) => {
  if (data === 'stop') return running.abort()
  running = new AbortController()
  try {
    const result = await perform(data, {
      signal: running.signal,
      tell: (soFar) => self.postMessage({ soFar }),
    })
    self.postMessage({ result })
  } catch (error) {
    self.postMessage({ failure: toFailure(error) })
  }
}

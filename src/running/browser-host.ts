/** In a browser a run stays on the calling thread, and pauses every few milliseconds to let the page work. */
import { badInput } from '../../models/failure.js'
import type { Host } from './host.js'

export const host: Host = {
  cores: () => 1,
  // A timer would wait 4 ms, and a second in a tab that is out of sight.
  breathe: () =>
    new Promise((wake) => {
      const { port1, port2 } = new MessageChannel()
      port1.addEventListener('message', () => wake(port1.close()))
      port1.start()
      port2.postMessage(null)
    }),
  threads: () => undefined,
  cluster: () => Promise.reject(badInput('redis: a browser cannot reach Redis')),
}

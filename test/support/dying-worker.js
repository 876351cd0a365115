import process from 'node:process'
import { parentPort } from 'node:worker_threads'
import '../../dist/lib/worker.js'

parentPort.prependListener('message', ({ from }) => from > 0 && process.exit(1))

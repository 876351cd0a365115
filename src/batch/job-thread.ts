/** The entry point of a thread that answers whole jobs, one at a time. */
import { parentPort, workerData } from 'node:worker_threads'
import { answerJob } from './answer-job.js'

parentPort?.on('message', async (job: string) =>
  parentPort?.postMessage(await answerJob(job, workerData as number)),
)

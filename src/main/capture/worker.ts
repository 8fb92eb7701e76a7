import { parentPort } from 'node:worker_threads'
import { ScopeError, toOutcome } from '../../shared/errors.ts'
import { CaptureFile, type OpenRequest } from './capture-file.ts'
import type { WorkerCall, WorkerReply } from './worker-protocol.ts'

const files = new Map<number, CaptureFile>()

function perform({ handle, method, args }: WorkerCall): unknown {
  if (method === 'open') {
    const file = new CaptureFile(args[0] as OpenRequest)
    files.set(handle, file)
    return file.meta
  }
  const file = files.get(handle)
  if (!file) throw new ScopeError('not-found', 'That capture has been closed.')
  if (method === 'close') files.delete(handle)
  return Reflect.apply(file[method], file, args)
}

parentPort?.on('message', async (call: WorkerCall) => {
  const reply: WorkerReply = { call: call.call, outcome: await toOutcome(() => perform(call)) }
  parentPort?.postMessage(reply)
})

import type { Worker } from 'node:worker_threads'
import type { CaptureMeta } from '../../shared/captures.ts'
import { messageOf, ScopeError, unwrap, type Outcome } from '../../shared/errors.ts'
import type { CaptureFile, OpenRequest } from './capture-file.ts'
import type { CaptureMethod, WorkerCall, WorkerReply } from './worker-protocol.ts'
// oxlint-disable-next-line import/default -- the build makes this module
import createWorker from './worker.ts?nodeWorker'

/** A `CaptureFile` that lives in the worker. */
export interface Capture {
  meta: CaptureMeta
  call<Method extends CaptureMethod>(
    method: Method,
    ...args: Parameters<CaptureFile[Method]>
  ): Promise<ReturnType<CaptureFile[Method]>>
}

/** Keeps SQLite off the main thread. Calls are answered in the order they were made. */
export class CaptureHost {
  readonly #waiting = new Map<number, (outcome: Outcome<unknown>) => void>()
  #worker: Worker | undefined
  #stopped = false
  #lastNumber = 0

  async open(request: OpenRequest): Promise<Capture> {
    const handle = ++this.#lastNumber
    const meta = await this.#send<CaptureMeta>(handle, 'open', [request])
    let openIn = this.#worker
    let closed = false
    const call: Capture['call'] = async (method, ...args) => {
      // If its worker has died, the file is opened again in the next.
      if (!closed && (!openIn || openIn !== this.#worker)) {
        if (method === 'close') return void (closed = true) as never
        if (request.mode === 'memory')
          throw new ScopeError(
            'not-found',
            'That capture was only in memory, and was lost with the capture worker. Read it again.',
          )
        const opening = this.#send(handle, 'open', [request])
        openIn = this.#worker
        const result = this.#send(handle, method, args)
        opening.catch(() => (openIn = undefined))
        return (await Promise.all([opening, result]))[1] as never
      }
      closed ||= method === 'close'
      return this.#send(handle, method, args)
    }
    return { meta, call }
  }

  async stop(): Promise<void> {
    this.#stopped = true
    await this.#worker?.terminate()
  }

  async #send<Result>(handle: number, method: WorkerCall['method'], args: unknown[]): Promise<Result> {
    if (this.#stopped) throw new ScopeError('not-found', 'That capture has been closed.')
    const call: WorkerCall = { call: ++this.#lastNumber, handle, method, args }
    this.#worker ??= this.#start()
    const outcome = new Promise<Outcome<unknown>>((resolve) => this.#waiting.set(call.call, resolve))
    this.#worker.postMessage(call)
    return unwrap(await outcome) as Result
  }

  #start(): Worker {
    // Its garbage is all short-lived, so a small young heap costs no time and keeps memory flat.
    const worker = createWorker({ resourceLimits: { maxYoungGenerationSizeMb: 24 } })
    let cause = 'it was stopped'
    worker.on('message', ({ call, outcome }: WorkerReply) => {
      this.#waiting.get(call)?.(outcome)
      this.#waiting.delete(call)
    })
    worker.on('error', (error) => (cause = messageOf(error)))
    worker.on('exit', () => {
      this.#worker = undefined
      const error = { code: 'storage', message: `The capture worker ended: ${cause}.` } as const
      for (const settle of this.#waiting.values()) settle({ ok: false, error })
      this.#waiting.clear()
    })
    return worker
  }
}

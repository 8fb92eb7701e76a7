import { CaptureHost, type Capture } from '../main/capture/capture-host.ts'
import { Recorder } from '../main/capture/recorder.ts'
import type { CaptureMeta } from '../shared/captures.ts'
import { ScopeError } from '../shared/errors.ts'
import { plural } from '../shared/text.ts'

export interface CaptureOutput {
  capture: Capture
  recorder: Recorder
  /** Rejects as soon as something could not be stored. */
  failed: Promise<never>
  /** Completes the file, and throws if anything is missing from it. */
  close(): Promise<void>
}

/** The capture that `--capture` names. */
export async function openCaptureOutput(path: string, meta: Omit<CaptureMeta, 'createdAt'>): Promise<CaptureOutput> {
  const host = new CaptureHost()
  const capture = await host.open({ mode: 'write', path, meta: { ...meta, createdAt: Date.now() } })
  const failure = Promise.withResolvers<never>()
  failure.promise.catch(() => {})
  let cause: string | undefined
  const loss = (): ScopeError =>
    new ScopeError('storage', `${plural(recorder.lost, 'entry', 'entries')} could not be recorded. ${cause}`)
  const recorder: Recorder = new Recorder(capture, () => {
    cause ??= recorder.error
    if (recorder.lost > 0) failure.reject(loss())
  })
  return {
    capture,
    recorder,
    failed: failure.promise,
    async close() {
      await recorder.flush()
      await capture.call('close')
      await host.stop()
      if (recorder.lost > 0) throw loss()
    },
  }
}

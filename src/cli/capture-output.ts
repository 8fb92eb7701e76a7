import { existsSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { parse, join } from 'node:path'
import { CaptureHost, type Capture } from '../main/capture/capture-host.ts'
import { Recorder, type Rollover } from '../main/capture/recorder.ts'
import type { CaptureMeta } from '../shared/captures.ts'
import { ScopeError } from '../shared/errors.ts'
import { MiB } from '../shared/limits.ts'
import { plural } from '../shared/text.ts'
import { warn } from './output.ts'

export interface CaptureOutput {
  capture: Capture
  recorder: Recorder
  /** Completes the file, and throws if anything is missing from it. */
  close(): Promise<void>
}

export interface RolloverOptions {
  /** In MiB. */
  maxSize?: number
  /** How many of the files that this run made. */
  keep?: number
}

/** `incident.channelscope` is followed by `incident.2.channelscope`, or the first such name that is free. */
function rolloverOf(
  path: string,
  open: (path: string) => Promise<Capture>,
  { maxSize, keep = Infinity }: RolloverOptions,
): Rollover | undefined {
  if (maxSize === undefined) return undefined
  const { dir, name, ext } = parse(path)
  const made = existsSync(path) ? [] : [path]
  let number = 1
  return {
    capBytes: () => maxSize * MiB,
    async open() {
      let next = path
      while (next === path || existsSync(next)) next = join(dir, `${name}.${++number}${ext}`)
      const capture = await open(next)
      made.push(next)
      warn(`Recording goes on in ${next}.`)
      return capture
    },
    async done(full) {
      await full.call('close')
      for (const old of made.splice(0, Math.max(0, made.length - keep))) await rm(old, { force: true })
    },
  }
}

/** The capture that `--capture` names. */
export async function openCaptureOutput(
  path: string,
  meta: Omit<CaptureMeta, 'createdAt'>,
  options: RolloverOptions = {},
): Promise<CaptureOutput> {
  const host = new CaptureHost()
  const open = (file: string): Promise<Capture> =>
    host.open({ mode: 'write', path: file, meta: { ...meta, createdAt: Date.now() } })
  const rollover = rolloverOf(path, open, options)
  const capture = await open(path)
  let failing = false
  const recorder: Recorder = new Recorder(capture, {
    rollover,
    written() {
      if (failing !== (failing = recorder.error !== undefined))
        warn(
          failing
            ? `Recording has stopped, and keeps trying. ${recorder.error}`
            : 'Recording has resumed. The gap is marked.',
        )
    },
  })
  return {
    capture,
    recorder,
    async close() {
      await recorder.flush()
      await recorder.capture.call('close')
      await host.stop()
      if (recorder.lost > 0)
        throw new ScopeError(
          'storage',
          `${plural(recorder.lost, 'entry', 'entries')} could not be recorded. ${recorder.firstError}`,
        )
    },
  }
}

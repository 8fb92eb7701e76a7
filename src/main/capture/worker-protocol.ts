import type { Outcome } from '../../shared/errors.ts'
import type { CaptureFile } from './capture-file.ts'

export type CaptureMethod = {
  [Name in keyof CaptureFile]: CaptureFile[Name] extends (...args: never[]) => unknown ? Name : never
}[keyof CaptureFile]

export interface WorkerCall {
  call: number
  handle: number
  method: CaptureMethod | 'open'
  args: unknown[]
}

export interface WorkerReply {
  call: number
  outcome: Outcome<unknown>
}

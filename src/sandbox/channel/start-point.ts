import { errorInfo, type ErrorInfo } from '../errors.ts'
import type { AttachRequest, Rewind } from './attach-request.ts'
import type { MessageLog } from './log.ts'

const MAX_REWIND = 100

/** Where in the log an attachment starts: it is sent everything after `position`. */
export interface StartPoint {
  position: number
  /** Whether the client has missed nothing up to there (RTL2f). */
  resumed: boolean
  error?: ErrorInfo
}

export function findStartPoint(log: MessageLog, { channelSerial, rewind }: AttachRequest): StartPoint {
  // A serial means that this is not the first attach, so rewind does not apply.
  if (channelSerial) return resumeFrom(log, log.positionOf(channelSerial))
  return rewind ? rewindBy(log, rewind) : { position: log.head, resumed: false }
}

export function resumeFrom(log: MessageLog, position: number | undefined): StartPoint {
  if (position !== undefined && position >= log.tail) return { position, resumed: true }
  const error = errorInfo('continuityLost', 'Messages may have been missed: the point to resume from has expired')
  return { position: log.tail, resumed: false, error }
}

function rewindBy(log: MessageLog, { count, period }: Rewind): StartPoint {
  const position = Math.max(log.head - count, log.positionBefore(Date.now() - period))
  if (log.head - position <= MAX_REWIND) return { position, resumed: false }
  const error = errorInfo('backlogTruncated', `The rewind was cut to the newest ${MAX_REWIND} messages`)
  return { position: log.head - MAX_REWIND, resumed: false, error }
}

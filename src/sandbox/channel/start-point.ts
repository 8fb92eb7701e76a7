import { errorInfo, type ErrorInfo } from '../errors.ts'
import { isOriginal } from '../wire/item.ts'
import type { AttachRequest, Rewind } from './attach-request.ts'
import type { Log } from './log.ts'

const MAX_REWIND = 100

/** Where in the log an attachment starts: it is sent everything after `position`. */
export interface StartPoint {
  position: number
  /** Whether the client has missed nothing up to there (RTL2f). */
  resumed: boolean
  /** Whether what lies between there and the head is a rewind, which holds messages alone. */
  rewound?: boolean
  error?: ErrorInfo
}

/** `resumeWindow` is how far back a resume may reach, however much more the log has kept for history. */
export function findStartPoint(log: Log, { channelSerial, rewind }: AttachRequest, resumeWindow: number): StartPoint {
  // A serial means that this is not the first attach, so rewind does not apply.
  if (channelSerial) return resumeFrom(log.positionOf(channelSerial), log.positionBefore(Date.now() - resumeWindow))
  return rewind ? rewindBy(log, rewind) : { position: log.head, resumed: false }
}

export function resumeFrom(position: number | undefined, earliest: number): StartPoint {
  return position !== undefined && position >= earliest ? { position, resumed: true } : afterGap(earliest)
}

export function afterGap(position: number): StartPoint {
  const error = errorInfo('continuityLost', 'Messages may have been missed: the point to resume from has expired')
  return { position, resumed: false, error }
}

function rewindBy(log: Log, { count, period }: Rewind): StartPoint {
  const earliest = log.positionBefore(Date.now() - period)
  const start = { position: log.head, resumed: false, rewound: true }
  for (let position = log.head, found = 0; position > earliest && found < count; position--) {
    if (!isOriginal(log.at(position))) continue
    if (++found > MAX_REWIND) {
      return {
        ...start,
        error: errorInfo('backlogTruncated', `The rewind was cut to the newest ${MAX_REWIND} messages`),
      }
    }
    start.position = position - 1
  }
  return start
}

import { ablyCli } from './ably-cli.ts'
import { awsRecords, logEvents } from './aws.ts'
import { requestRecord } from './delivery.ts'
import { eventStream } from './event-stream.ts'
import { gcmEnvelope } from './gcm-envelope.ts'
import { harEntry } from './har.ts'
import { ownRecord } from './own-record.ts'
import { protocolFrame } from './protocol-frame.ts'
import { restEnvelope } from './rest-envelope.ts'
import type { Shape } from './shape.ts'
import { batchedWebhook, envelope } from './webhook.ts'
import { wireMessage } from './wire-message.ts'

/** Tried in order, so the least particular comes last. */
export const SHAPES: readonly Shape[] = [
  ownRecord,
  ablyCli,
  restEnvelope,
  protocolFrame,
  envelope,
  batchedWebhook,
  awsRecords,
  logEvents,
  harEntry,
  requestRecord,
  eventStream,
  gcmEnvelope,
  wireMessage,
]

import { ownRecord } from './own-record.ts'
import { protocolFrame } from './protocol-frame.ts'
import { restEnvelope } from './rest-envelope.ts'
import type { Shape } from './shape.ts'
import { wireMessage } from './wire-message.ts'

/** Tried in order, so the least particular comes last. */
export const SHAPES: readonly Shape[] = [ownRecord, restEnvelope, protocolFrame, wireMessage]

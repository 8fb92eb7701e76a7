import { setTimeout as sleep } from 'node:timers/promises'
import { UNSTATED_CIPHER, stepsOf } from '../../core/codec/decode.ts'
import { isDelta, withoutDelta } from '../../core/codec/delta.ts'
import { GCM_STEP } from '../../core/codec/gcm.ts'
import { actionOf, type Item } from '../../core/codec/item.ts'
import { asNumber, asString, isObject } from '../../core/codec/json.ts'
import { payloadOf } from '../../core/codec/payload.ts'
import { ScopeError } from '../../shared/errors.ts'
import type { Pace } from '../../shared/publishing.ts'
import { describeReceipt } from '../../shared/receipts.ts'
import { plural } from '../../shared/text.ts'
import type { Outgoing, Publisher } from './publisher.ts'

/** A long wait is taken in steps, so that cancelling is quick. */
const WAIT_STEP_MS = 200
const MAX_UNANSWERED = 50

export interface ReplayOutcome {
  sent: number
  /** Presence, annotations, changes and the like, which only make sense where they happened. */
  skipped: number
}

/** The message to send again, still encrypted as it was. It is a new message from us, so its id and sender stay behind. */
function replayable(item: Item): Outgoing | undefined {
  const wire = withoutDelta(item)
  const steps = stepsOf(wire.encoding)
  const name = asString(wire.name)
  const isOurs = steps.includes(GCM_STEP) || steps.includes(UNSTATED_CIPHER)
  if (
    actionOf(item) !== 'message.create' ||
    item.kind !== 'message' ||
    name?.startsWith('[meta]') ||
    isDelta(wire) ||
    isOurs
  )
    return undefined
  const payload = payloadOf(wire.data)
  const headers =
    isObject(wire.extras) && isObject(wire.extras.headers) ? JSON.parse(JSON.stringify(wire.extras.headers)) : undefined
  return {
    name,
    extras: headers && { headers },
    data: payload.type === 'none' ? undefined : payload.type === 'binary' ? Buffer.from(payload.bytes) : payload.text,
    encoding: payload.type === 'json' ? 'json' : steps.join('/') || undefined,
  }
}

/** Publishes `items` on `channel` in order. It stops at the first that Ably refuses, or when `progress` says to. */
export async function replay(
  publisher: Publisher,
  items: AsyncIterable<Item>,
  channel: string,
  pace: Pace,
  progress: (sent: number) => boolean,
): Promise<ReplayOutcome> {
  const outcome = { sent: 0, skipped: 0 }
  const unanswered: Promise<void>[] = []
  let refusal: string | undefined
  let due = performance.now()
  let previous: number | undefined
  const goOn = (): boolean => refusal === undefined && progress(outcome.sent)

  for await (const item of items) {
    const message = replayable(item)
    if (!message) {
      outcome.skipped++
      continue
    }
    const timestamp = asNumber(item.wire.timestamp) ?? previous ?? 0
    // History is often newest first, so a gap counts whichever way it runs.
    if (previous !== undefined)
      due += 'perSecond' in pace ? 1000 / pace.perSecond : Math.abs(timestamp - previous) / pace.speed
    previous = timestamp
    while (performance.now() < due && goOn()) await sleep(Math.min(WAIT_STEP_MS, due - performance.now()))
    if (unanswered.length >= MAX_UNANSWERED) await unanswered.shift()
    if (!goOn()) break
    unanswered.push(
      publisher.send(channel, message).then((receipt) => {
        if (receipt.result === 'ack') outcome.sent++
        else refusal ??= describeReceipt(receipt)
      }),
    )
  }
  await Promise.all(unanswered)
  progress(outcome.sent)
  if (refusal)
    throw new ScopeError('connection', `The replay stopped after ${plural(outcome.sent, 'message')}. ${refusal}`)
  return outcome
}

export const describeSkipped = (skipped: number): string | undefined =>
  skipped > 0
    ? `${plural(skipped, 'record')} left out: only new messages in Ably's encodings can be sent again.`
    : undefined

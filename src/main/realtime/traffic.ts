import { Continuity } from '../../core/channel/continuity.ts'
import { expandDelta, isDelta, type Link } from '../../core/codec/delta.ts'
import type { Item } from '../../core/codec/item.ts'
import { asString, type JsonObject } from '../../core/codec/json.ts'
import { itemsOfFrame } from '../../core/formats/frame.ts'
import { redactFrame, redactParams } from '../../core/formats/redact.ts'
import { Action } from '../../shared/protocol.ts'
import type { DecodeError } from '../../shared/records.ts'
import type { FrameListener, StandIn } from './frame-tap.ts'
import type { ConnectionObserver } from './observer.ts'

const BAD_DELTA = 40018
/** Names a base that the SDK cannot have, which starts its own recovery (RTL18). */
const BROKEN_DELTA = { extras: { delta: { from: 'a message that never came' } } }

/**
 * The SDK needs only a frame's place in its channel, to resume from. Keeping payloads from it saves decoding each
 * twice, and its failing on those that it has no key for.
 */
function withoutPayloads({ action, channel, channelSerial }: JsonObject, broken: boolean): StandIn | undefined {
  if (action === Action.MESSAGE)
    return {
      frame: { action, channel, channelSerial, messages: [broken ? BROKEN_DELTA : {}] },
      onlyPosition: !broken && channelSerial !== undefined,
    }
  const carriesItems = action === Action.PRESENCE || action === Action.SYNC || action === Action.ANNOTATION
  return carriesItems ? { frame: { action, channel, channelSerial, presence: [] }, onlyPosition: false } : undefined
}

/** Turns a connection's raw frames into what an observer hears: frames, their items, and breaks in continuity. */
export class Traffic implements FrameListener {
  readonly continuity = new Continuity()
  readonly #observer: ConnectionObserver
  readonly #secrets: string[]
  readonly #lastMessage = new Map<string, Link>()
  /** Channels whose messages are being sent again after a broken delta. */
  readonly #mending = new Set<string>()

  constructor(observer: ConnectionObserver, secrets: string[]) {
    this.#observer = observer
    this.#secrets = secrets
  }

  backlog(): Promise<void> | undefined {
    return this.#observer.backlog?.()
  }

  socketOpening(url: string, params: JsonObject): void {
    this.continuity.socketOpening()
    this.#observer.frame({ direction: 'out', socket: { url, params: redactParams(params) } }, [])
  }

  sent(frame: JsonObject | undefined, size: number): void {
    if (frame) {
      redactFrame(frame, this.#secrets)
      this.continuity.sent(frame)
    }
    this.#observer.frame({ direction: 'out', size, frame }, [])
  }

  received(frame: JsonObject | undefined, size: number): StandIn | undefined {
    if (!frame) return void this.#observer.frame({ direction: 'in', size }, [])
    redactFrame(frame, this.#secrets)
    const channel = asString(frame.channel) ?? ''
    if (frame.action === Action.ATTACHED) this.#mending.delete(channel)

    let items = itemsOfFrame(frame)
    let broken: DecodeError | undefined
    if (frame.action === Action.MESSAGE) {
      broken = this.#mending.has(channel) ? undefined : this.#expandDeltas(channel, items)
      if (broken) this.#mending.add(channel)
      // These will come again in full, and must be recorded once. They stay in the frame, as evidence.
      if (this.#mending.has(channel)) items = []
    }

    const marker = this.continuity.received(frame, items, Date.now())
    this.#observer.frame({ direction: 'in', size, frame }, items)
    if (marker) this.#observer.marker(marker, channel)
    if (broken)
      this.#observer.marker({ type: 'delta-broken', reason: { code: BAD_DELTA, message: broken.message } }, channel)
    return withoutPayloads(frame, broken !== undefined)
  }

  /** All of a frame or none of it counts, as for the SDK. */
  #expandDeltas(channel: string, items: Item[]): DecodeError | undefined {
    let previous = this.#lastMessage.get(channel)
    for (const item of items) {
      if (isDelta(item.wire)) item.expanded = expandDelta(item.wire, previous)
      if (item.expanded && !(item.expanded instanceof Uint8Array)) return item.expanded
      previous = item
    }
    if (previous) this.#lastMessage.set(channel, previous)
    return undefined
  }
}

import { Action, type WireFormat } from '../../shared/protocol.ts'
import { Broadcast } from '../wire/codec.ts'
import type { ServerFrame } from '../wire/frame.ts'
import { messageToWire, type Draft, type Message } from '../wire/message.ts'
import { MessageLog, type Batch, type Origin } from './log.ts'
import type { Retention } from './retention.ts'

export interface Listener {
  /** `frame` carries `batch`, and is shared by all of the channel's listeners. */
  onPublish(batch: Batch, frame: Broadcast): void
}

export class Channel {
  readonly name: string
  readonly log: MessageLog
  readonly #listeners = new Set<Listener>()
  #lastLeftAt = -Infinity

  constructor(name: string, retention: Retention) {
    this.name = name
    this.log = new MessageLog(retention)
  }

  join(listener: Listener): void {
    this.#listeners.add(listener)
  }

  leave(listener: Listener): void {
    this.#listeners.delete(listener)
    this.#lastLeftAt = Date.now()
  }

  /** Whether the channel retains nothing and has had no listener since `time`. */
  isUnusedSince(time: number): boolean {
    return this.#listeners.size === 0 && this.#lastLeftAt <= time && this.log.tail === this.log.head
  }

  publish(origin: Origin, drafts: Draft[]): Message[] {
    const batch = this.log.append(origin, drafts)
    const frame = this.frameFor(batch)
    for (const listener of this.#listeners) listener.onPublish(batch, frame)
    return batch.messages
  }

  frameFor({ origin, timestamp, after, messages }: Batch): Broadcast {
    return new Broadcast((format: WireFormat): ServerFrame => ({
      action: Action.MESSAGE,
      id: origin.id,
      connectionId: origin.connectionId,
      timestamp,
      channel: this.name,
      channelSerial: this.log.serialAt(after + messages.length),
      // A message leaves out what it inherits from its frame (TM2a, TM2c, TM2f).
      messages: messages.map((message, index) => ({
        ...messageToWire(message, format),
        id: message.id === `${origin.id}:${index}` ? undefined : message.id,
        connectionId: undefined,
        timestamp: undefined,
      })),
    }))
  }
}

import { Action, Flag } from '../../shared/protocol.ts'
import { actionOf, type Item } from '../codec/item.ts'
import { asNumber, asString, type JsonObject } from '../codec/json.ts'

export interface Member<Source> {
  clientId: string
  connectionId: string
  /** When it entered, if that was seen. */
  since: number | undefined
  item: Item
  source: Source
}

interface Sync {
  sequence: string | undefined
  /** Members from before the sync that it has not named yet. */
  unseen: Set<string>
  /** The items of its last frame that are still to come. */
  lastItems?: number
}

/** `<connectionId>:<msgSerial>:<index>`; undefined for a leave that the server made up. */
function positionOf({ id, connectionId }: JsonObject): [number, number] | undefined {
  const prefix = `${String(connectionId)}:`
  const [, serial, index] =
    (typeof id === 'string' && id.startsWith(prefix) && /^(\d+):(\d+)$/.exec(id.slice(prefix.length))) || []
  return serial === undefined ? undefined : [Number(serial), Number(index)]
}

/** RTP2b */
function isNewer(wire: JsonObject, than: JsonObject): boolean {
  const [position, other] = [positionOf(wire), positionOf(than)]
  if (!position || !other) return (asNumber(wire.timestamp) ?? 0) >= (asNumber(than.timestamp) ?? 0)
  return position[0] === other[0] ? position[1] > other[1] : position[0] > other[0]
}

/** Who is present on a channel, by the rules that an SDK follows (RTP2, RTP18, RTP19). */
export class PresenceSet<Source> {
  readonly #members = new Map<string, Member<Source>>()
  #sync: Sync | undefined

  get syncing(): boolean {
    return this.#sync !== undefined
  }

  get members(): Member<Source>[] {
    return [...this.#members.values()].filter(({ item }) => !hasLeft(item))
  }

  /** Give each received frame before its items, with how many it has. */
  frame(frame: JsonObject, itemCount: number): void {
    if (frame.action === Action.ATTACHED) {
      this.#startSync(undefined)
      if (!((asNumber(frame.flags) ?? 0) & Flag.HAS_PRESENCE)) this.#endSync()
    } else if (frame.action === Action.SYNC) {
      const [, sequence, cursor] = /^([^:]*):(.*)$/.exec(asString(frame.channelSerial) ?? '') ?? []
      const sync = this.#sync && (this.#sync.sequence ?? sequence) === sequence ? this.#sync : this.#startSync(sequence)
      sync.sequence = sequence
      if (!cursor) sync.lastItems = itemCount
      if (sync.lastItems === 0) this.#endSync()
    }
  }

  item(item: Item, source: Source): void {
    const clientId = asString(item.wire.clientId) ?? ''
    const connectionId = asString(item.wire.connectionId) ?? ''
    const key = `${connectionId}:${clientId}`
    const known = this.#members.get(key)
    this.#sync?.unseen.delete(key)
    if (!known || isNewer(item.wire, known.item.wire)) {
      const since = actionOf(item) === 'enter' ? asNumber(item.wire.timestamp) : known?.since
      // During a sync a leave is remembered, since an older "present" may still be on its way (RTP2h).
      if (hasLeft(item) && !this.#sync) this.#members.delete(key)
      else this.#members.set(key, { clientId, connectionId, since, item, source })
    }
    if (this.#sync?.lastItems !== undefined && --this.#sync.lastItems === 0) this.#endSync()
  }

  #startSync(sequence: string | undefined): Sync {
    return (this.#sync = { sequence, unseen: new Set(this.#members.keys()) })
  }

  #endSync(): void {
    for (const [key, { item }] of this.#members)
      if (hasLeft(item) || this.#sync?.unseen.has(key)) this.#members.delete(key)
    this.#sync = undefined
  }
}

function hasLeft(item: Item): boolean {
  const action = actionOf(item)
  return action === 'leave' || action === 'absent'
}

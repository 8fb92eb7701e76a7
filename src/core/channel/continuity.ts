import type { AblyErrorInfo } from '../../shared/captures.ts'
import type { Marker } from '../../shared/markers.ts'
import { Action, Flag } from '../../shared/protocol.ts'
import type { Item } from '../codec/item.ts'
import { asNumber, asString, isObject, type JsonObject } from '../codec/json.ts'

const MAX_REWIND = 100

interface Track {
  everAttached: boolean
  rewind?: string | undefined
  /** Set while the channel is not being heard. */
  lostAt?: number | undefined
  lastTimestamp?: number | undefined
  backlog?: { before: number; left: number } | undefined
}

export function errorOfFrame({ error }: JsonObject): AblyErrorInfo | undefined {
  if (!isObject(error)) return undefined
  return {
    message: asString(error.message) ?? 'No reason was given',
    code: asNumber(error.code),
    statusCode: asNumber(error.statusCode),
  }
}

/** Works out, from a connection's frames alone, whether each channel has been heard without a break. */
export class Continuity {
  /** The server's clock less ours, once known. */
  clockOffset = 0
  readonly #tracks = new Map<string, Track>()
  #lastHeard = 0

  /** Takes up a channel where an earlier run left it. */
  continueFrom(channel: string, lostAt: number, lastTimestamp: number | undefined): void {
    this.#tracks.set(channel, { everAttached: true, lostAt, lastTimestamp })
  }

  /** A socket can die silently, so an interruption is dated from the last thing heard on it. */
  socketOpening(): void {
    for (const track of this.#tracks.values()) if (track.everAttached) track.lostAt ??= this.#lastHeard
  }

  sent(frame: JsonObject): void {
    if (frame.action !== Action.ATTACH || typeof frame.channel !== 'string') return
    this.#track(frame.channel).rewind = isObject(frame.params) ? asString(frame.params.rewind) : undefined
  }

  /** Marks which of `items` a rewind sent, and gives the marker that the frame calls for, if any. */
  received(frame: JsonObject, items: Item[], at: number): Marker | undefined {
    this.#lastHeard = at
    if (typeof frame.channel !== 'string') return undefined
    const track = this.#track(frame.channel)
    if (frame.action === Action.ATTACHED) return this.#attached(track, frame, at)
    if (frame.action === Action.DETACHED || frame.action === Action.ERROR) track.lostAt ??= at
    if (frame.action === Action.MESSAGE) for (const item of items) this.#heard(track, item)
    return undefined
  }

  #attached(track: Track, frame: JsonObject, at: number): Marker | undefined {
    const flags = asNumber(frame.flags) ?? 0
    const { everAttached, lostAt, rewind, lastTimestamp } = track
    const resumed = everAttached && Boolean(flags & Flag.RESUMED)
    const backlog = Boolean(flags & Flag.HAS_BACKLOG)
    track.everAttached = true
    track.lostAt = undefined
    if (resumed) return lostAt === undefined ? undefined : { type: 'resumed', from: lostAt }

    const left = rewind && /^\d+$/.test(rewind) ? Math.min(Number(rewind), MAX_REWIND) : MAX_REWIND
    track.backlog = backlog && rewind ? { before: asNumber(frame.timestamp) ?? at + this.clockOffset, left } : undefined
    const common = { serial: asString(frame.channelSerial), reason: errorOfFrame(frame) }
    return everAttached
      ? { type: 'gap', from: lostAt ?? at, after: lastTimestamp, ...common }
      : { type: 'attached', rewind, backlog, ...common }
  }

  /** Ably does not say where a backlog ends. It is taken to end at the first message published after the attach. */
  #heard(track: Track, item: Item): void {
    const published =
      asNumber(isObject(item.wire.version) ? item.wire.version.timestamp : undefined) ?? asNumber(item.wire.timestamp)
    track.lastTimestamp = Math.max(asNumber(item.wire.timestamp) ?? 0, track.lastTimestamp ?? 0) || undefined
    if (!track.backlog) return
    if (published !== undefined && published <= track.backlog.before && track.backlog.left-- > 0)
      item.origin = 'backlog'
    else track.backlog = undefined
  }

  #track(channel: string): Track {
    let track = this.#tracks.get(channel)
    if (!track) this.#tracks.set(channel, (track = { everAttached: false }))
    return track
  }
}

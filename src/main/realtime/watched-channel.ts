import { decode } from '../../core/codec/decode.ts'
import { wireBytes } from '../../core/codec/delta.ts'
import type { Item } from '../../core/codec/item.ts'
import { Keyring } from '../../core/codec/keyring.ts'
import type { AblyErrorInfo } from '../../shared/captures.ts'
import type { AttachOptions } from '../../shared/channels.ts'
import type { ChannelState } from '../../shared/protocol.ts'
import type { LiveChannel } from '../../shared/sessions.ts'
import { RateMeter } from './rate-meter.ts'
import { occupancyOf } from './rest.ts'

const OCCUPANCY_EVENT = '[meta]occupancy'

/** What a session knows of one channel besides its messages. */
export class WatchedChannel {
  state: ChannelState = 'initialized'
  reason: AblyErrorInfo | undefined
  options: AttachOptions = {}
  /** False once the operator has detached it, so that connecting again leaves it alone. */
  wanted = false
  readonly #meter = new RateMeter()
  #occupancy: LiveChannel['occupancy']
  #deltas: LiveChannel['deltas']

  hear(item: Item): void {
    if (item.kind !== 'message') return
    if (item.wire.name === OCCUPANCY_EVENT) {
      const { payload } = decode(item, new Keyring())
      if (payload?.type === 'json') this.#occupancy = occupancyOf(JSON.parse(payload.text))
    } else if (!item.origin) {
      this.#meter.add(1)
    }
    if (item.expanded instanceof Uint8Array) {
      this.#deltas ??= { sent: 0, full: 0 }
      this.#deltas.sent += wireBytes(item.wire)?.length ?? 0
      this.#deltas.full += item.expanded.length
    }
  }

  status(): Omit<LiveChannel, 'name' | 'modes' | 'entered'> {
    const { state, reason, options } = this
    const occupancy = options.occupancy && state === 'attached' ? this.#occupancy : undefined
    return { state, reason, options, occupancy, rates: this.#meter.read(), deltas: this.#deltas }
  }
}

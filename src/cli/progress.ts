import type { StateChange } from '../shared/captures.ts'
import { parseChannelName } from '../shared/channel-name.ts'
import { ScopeError } from '../shared/errors.ts'
import { describeMarker, type Marker } from '../shared/markers.ts'
import { describeReason, formatDuration } from '../shared/text.ts'
import { warn } from './output.ts'

/** Tells the operator how a connection is doing, and decides when there is no point in going on. */
export class Progress {
  readonly #quiet: boolean
  readonly #target: string
  #everConnected = false

  constructor(target: string, quiet: boolean) {
    this.#target = target
    this.#quiet = quiet
  }

  /** Gives an error when the change is fatal. */
  onState(change: StateChange, channel: string | undefined): ScopeError | undefined {
    const reason = change.reason ? `: ${describeReason(change.reason)}` : ''
    return channel === undefined
      ? this.#onConnection(change, reason)
      : this.#onChannel(change, parseChannelName(channel).base, reason)
  }

  onMarker(marker: Marker, channel: string): void {
    const goodNews = (marker.type === 'attached' || marker.type === 'resumed') && !marker.reason
    if (!this.#quiet || !goodNews) warn(`${parseChannelName(channel).base}: ${describeMarker(marker, Date.now())}`)
  }

  #onConnection({ previous, current, retryIn }: StateChange, reason: string): ScopeError | undefined {
    const down = current === 'disconnected' || current === 'suspended'
    if (current === 'failed' || (down && !this.#everConnected)) {
      const what = this.#everConnected ? 'The connection failed' : `Cannot connect to ${this.#target}`
      return new ScopeError('connection', `${what}${reason}.`)
    }
    if (down)
      warn(`The connection is ${current}${reason}. Trying again${retryIn ? ` in ${formatDuration(retryIn)}` : ''}.`)
    if (current === 'connected' && previous !== current && this.#everConnected) warn('Connected again.')
    this.#everConnected ||= current === 'connected'
    return undefined
  }

  #onChannel({ current }: StateChange, channel: string, reason: string): ScopeError | undefined {
    if (current === 'suspended') warn(`Channel ${channel} is suspended${reason}.`)
    return current === 'failed' ? new ScopeError('connection', `Channel ${channel} failed${reason}.`) : undefined
  }
}

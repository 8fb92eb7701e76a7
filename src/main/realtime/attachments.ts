import type * as Ably from 'ably'
import { filteredName, isOrdinaryChannel, parseChannelName } from '../../shared/channel-name.ts'
import type { AttachOptions } from '../../shared/channels.ts'
import { ScopeError } from '../../shared/errors.ts'
import type { Failures, Need } from './failures.ts'
import type { ConnectionObserver } from './observer.ts'

/** Asking for one mode drops the defaults, so individual annotations take all six. Ably grants those that it may. */
const ALL_MODES: Ably.ChannelMode[] = [
  'PUBLISH',
  'SUBSCRIBE',
  'PRESENCE',
  'PRESENCE_SUBSCRIBE',
  'ANNOTATION_PUBLISH',
  'ANNOTATION_SUBSCRIBE',
]
const ANNOTATIONS_REFUSED = [93001, 93002]

/** The name to attach under. Throws for options that Ably does not combine, which it might ignore in silence. */
export function nameToAttach(
  channel: string,
  { filter, rewind, rewindLimit, delta, occupancy }: AttachOptions,
): string {
  if (rewindLimit && !/[sm]$/.test(rewind ?? ''))
    throw new ScopeError('invalid', 'A rewind limit goes with a rewind by time, such as 2m.')
  if (filter && !isOrdinaryChannel(channel))
    throw new ScopeError('invalid', 'A filter needs a channel name without a [qualifier].')
  if (filter && (rewind || delta || occupancy)) {
    throw new ScopeError(
      'invalid',
      'Ably does not combine a filter with rewind, deltas or occupancy. Attach the channel twice.',
    )
  }
  return filteredName(channel, filter)
}

function paramsOf({ rewind, rewindLimit, delta, occupancy, echo }: AttachOptions): Pick<Ably.ChannelOptions, 'params'> {
  const params = {
    ...(rewind && { rewind }),
    ...(rewindLimit && { rewindLimit: String(rewindLimit) }),
    ...(delta && { delta: 'vcdiff' }),
    ...(occupancy && { occupancy: 'metrics' }),
    ...(echo === false && { echo: 'false' }),
  }
  return Object.keys(params).length > 0 ? { params } : {}
}

function needOf(name: string, { occupancy }: AttachOptions): Need {
  const { base, filter } = parseChannelName(name)
  return {
    capability: occupancy ? 'subscribe` and `channel-metadata' : 'subscribe',
    on: filter ? `[filter]${base}` : base,
  }
}

/** The channels that a client watches. */
export class Attachments {
  readonly #client: Ably.Realtime
  readonly #observer: ConnectionObserver
  readonly #failures: Failures
  readonly #watched = new Map<string, Ably.RealtimeChannel>()

  constructor(client: Ably.Realtime, observer: ConnectionObserver, failures: Failures) {
    this.#client = client
    this.#observer = observer
    this.#failures = failures
  }

  get(name: string): Ably.RealtimeChannel | undefined {
    return this.#watched.get(name)
  }

  /** `name` is from `nameToAttach`. A channel that is attached already is detached first, to take the options. */
  async attach(name: string, options: AttachOptions = {}): Promise<void> {
    if (this.#watched.has(name)) await this.detach(name)
    try {
      await this.#attachWith(name, options, isOrdinaryChannel(name)).catch((error: Ably.ErrorInfo) => {
        if (!ANNOTATIONS_REFUSED.includes(error.code)) throw error
        return this.#attachWith(name, options, false)
      })
    } catch (error) {
      throw this.#failures.of(`Cannot attach to ${name}`, error, needOf(name, options))
    }
  }

  async detach(name: string): Promise<void> {
    const channel = this.#watched.get(name)
    if (!channel || channel.state === 'failed' || channel.state === 'detached') return
    await channel.detach().catch((error: unknown) => {
      throw this.#failures.of(`Cannot detach from ${name}`, error)
    })
  }

  async #attachWith(name: string, options: AttachOptions, allModes: boolean): Promise<void> {
    const channel = this.#client.channels.get(name, { ...paramsOf(options), ...(allModes && { modes: ALL_MODES }) })
    this.#watched.set(name, channel)
    channel.off()
    channel.on(({ previous, current, reason, resumed }) => {
      // This refusal is answered with another try, so it is no failure to report.
      if (allModes && current === 'failed' && ANNOTATIONS_REFUSED.includes(reason?.code ?? 0)) return
      const explained = this.#failures.reasonOf(reason, needOf(name, options))
      this.#observer.state({ previous, current, reason: explained, ...(current === 'attached' && { resumed }) }, name)
    })
    await channel.attach()
  }
}

import { parseChannelName } from '../../shared/channel-name.ts'
import { Clock } from '../channel/clock.ts'
import type { Observation, Observer, SeenChange, SeenFrame, SeenMarker, SeenRecord } from '../channel/observation.ts'
import { asString } from '../codec/json.ts'
import { claimsToBeAgent } from './attendance.ts'
import { addCitation, addSummary, CITATION_TYPE } from './citations.ts'
import { Conversation, type Reducer } from './conversation.ts'
import { AgentMessage } from './message.ts'
import { PATTERNS } from './patterns/index.ts'
import type { AgentResponse } from './response.ts'

interface Reading {
  conversation: Conversation
  reducers: Reducer[]
  /** The messages that a pattern has taken, which a rewind or history may bring again. */
  taken: Set<string>
}

/** Rebuilds the conversations of a capture, an observation at a time. */
export class Transcript implements Observer {
  readonly clock = new Clock()
  undecoded = 0
  readonly #readings = new Map<string | undefined, Reading>()

  get conversations(): Conversation[] {
    return [...this.#readings.values()].map(({ conversation }) => conversation)
  }

  on(channel: string | undefined): Conversation | undefined {
    return this.#readings.get(channel)?.conversation
  }

  /** The reasoning that was streamed on `<channel>:<responseId>`. */
  threadOf({ channel, id }: AgentResponse): AgentResponse | undefined {
    return this.on(`${channel}:${id}`)?.looseReasoning
  }

  /** A channel's responses. Reasoning that no response has claimed stands as one, so that nothing is lost. */
  responsesOn({ channel = '', responses, looseReasoning }: Conversation): AgentResponse[] {
    const isThread = (): boolean =>
      [...channel.matchAll(/:/g)].some(({ index }) =>
        this.on(channel.slice(0, index))?.responses.has(channel.slice(index + 1)),
      )
    return [...responses.values(), ...(looseReasoning && !isThread() ? [looseReasoning] : [])]
  }

  observe(observation: Observation): void {
    this.clock.observe(observation)
    if ('item' in observation) this.#record(observation)
    else if ('frame' in observation) this.#frame(observation)
    else if ('marker' in observation) this.#marker(observation)
    else this.#change(observation)
  }

  #record(record: SeenRecord): void {
    const { item } = record
    // What a client sent comes back to it with its serial, or did not arrive.
    if (item.origin === 'sent' || (item.kind === 'annotation' && item.wire.type !== CITATION_TYPE)) return
    const { conversation, reducers, taken } = this.#reading(item.channel)
    const message = new AgentMessage(record)
    if (item.kind === 'presence') {
      const { clientId = '' } = message
      conversation.presence.item(item, { ref: record.ref, data: () => message.fields })
      conversation.visitors.set(clientId, conversation.visitors.get(clientId) || claimsToBeAgent(message.fields))
      return
    }
    if (message.error) this.undecoded++
    if (message.wire.annotations) addSummary(conversation, message)
    if (message.action === 'summary' || message.action === 'meta') return
    const { identity } = message
    const stream = item.kind === 'message' && conversation.streamOf(message)
    if (stream ? !conversation.change(stream, message) : identity !== undefined && taken.has(identity)) return

    if (item.kind === 'annotation') addCitation(conversation, message)
    else if (!reducers.some((reduce) => reduce(message))) return void (message.error && conversation.undecoded++)
    if (identity !== undefined && !stream) taken.add(identity)
  }

  #frame({ frame: { frame, direction }, itemCount }: SeenFrame): void {
    if (frame && direction === 'in') this.on(asString(frame.channel))?.presence.frame(frame, itemCount)
  }

  #marker({ marker, channel }: SeenMarker): void {
    if ((marker.type !== 'gap' && marker.type !== 'unrecorded') || marker.fill?.outcome === 'joined') return
    for (const response of this.on(channel)?.responses.values() ?? [])
      if (response.status === 'streaming') response.crossedGap = true
  }

  #change({ change: { current }, channel }: SeenChange): void {
    const conversation = channel === undefined ? undefined : this.on(channel)
    if (conversation)
      conversation.deafSince = current === 'attached' ? undefined : (conversation.deafSince ?? this.clock.now)
  }

  #reading(attached: string | undefined): Reading {
    const channel = attached && parseChannelName(attached).base
    let reading = this.#readings.get(channel)
    if (!reading) {
      const conversation = new Conversation(channel)
      reading = { conversation, reducers: PATTERNS.map((pattern) => pattern(conversation)), taken: new Set() }
      this.#readings.set(channel, reading)
    }
    return reading
  }
}

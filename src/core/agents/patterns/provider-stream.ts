import type { Protocol } from '../../../shared/agents.ts'
import { asString } from '../../codec/json.ts'
import type { Conversation } from '../conversation.ts'
import type { AgentMessage } from '../message.ts'
import type { AgentResponse } from '../response.ts'

/** Most of a provider's events do not name their response. A header does, or else it is the publisher's latest. */
export class ProviderStreams {
  readonly #conversation: Conversation
  readonly #protocol: Protocol
  readonly #latest = new Map<string | undefined, AgentResponse>()

  constructor(conversation: Conversation, protocol: Protocol) {
    this.#conversation = conversation
    this.#protocol = protocol
  }

  start(message: AgentMessage, id: string | undefined): AgentResponse {
    return this.#open(message, message.header('responseId') ?? id, true)
  }

  /** The response that an event belongs to, if it has begun. */
  begun(message: AgentMessage): AgentResponse | undefined {
    const id = message.header('responseId')
    const response = id === undefined ? this.#latest.get(publisherOf(message)) : this.#conversation.responses.get(id)
    return response?.status === 'streaming' || id !== undefined ? response : undefined
  }

  of(message: AgentMessage): AgentResponse {
    const response = this.begun(message) ?? this.#open(message, message.header('responseId'), false)
    response.hear(message)
    return response
  }

  #open(message: AgentMessage, id: string | undefined, starts: boolean): AgentResponse {
    const response = this.#conversation.response(id ?? message.label, this.#protocol, message, starts)
    response.promptId ??= message.header('promptId')
    this.#latest.set(publisherOf(message), response)
    return response
  }
}

const publisherOf = ({ clientId, wire }: AgentMessage): string | undefined => asString(wire.connectionId) ?? clientId

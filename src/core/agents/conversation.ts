import type { Citation, Decision, Protocol, Signed } from '../../shared/agents.ts'
import { PresenceSet } from '../channel/presence-set.ts'
import type { AgentMessage } from './message.ts'
import { AgentResponse, MISSED_START, type Part, type Prompt } from './response.ts'

export interface Approval {
  channel: string | undefined
  id: string
  /** `header`: matched by `toolCallId`. `older`: by `data.requestId`. `transport`: AI Transport's own. */
  form: 'header' | 'older' | 'transport'
  request?: Signed
  tool?: string | undefined
  arguments?: unknown
  /** The key that the request was encrypted with. */
  key?: string | undefined
  unreadable?: string | undefined
  responseId?: string | undefined
  decisions: Decision[]
  progress?: { ref: number; text: string }
}

/** A message that grows by appends, and the part that it fills. */
export interface Stream {
  response: AgentResponse
  part: Part
  name: string | undefined
  version: string
}

/** What annotates one message. */
export interface Cited {
  citations: (Citation & { clientId: string | undefined })[]
  /** From its latest summary. */
  counts?: [source: string, count: number][]
}

/** Reads one pattern on one channel. Gives true for a message that was its own. */
export type Reducer = (message: AgentMessage) => boolean
export type Pattern = (conversation: Conversation) => Reducer

/** What the patterns have made of one channel. */
export class Conversation {
  readonly channel: string | undefined
  readonly responses = new Map<string, AgentResponse>()
  readonly prompts = new Map<string, Prompt>()
  readonly approvals = new Map<string, Approval>()
  readonly streams = new Map<string, Stream>()
  readonly cited = new Map<string, Cited>()
  /** Responses by the id of a message that they hold or answer, which is how turns name each other. */
  readonly byMessage = new Map<string, AgentResponse>()
  readonly presence = new PresenceSet<{ ref: number; data(): unknown }>()
  /** Everyone who has been present, and whether they said that they are an agent. */
  readonly visitors = new Map<string, boolean>()
  /** Reasoning that names no response: a thread's, or that of the response to come. */
  looseReasoning: AgentResponse | undefined
  /** Whether appended responses are followed by an end marker here. */
  marksEnds = false
  /** When the channel stopped being heard, while it is not. */
  deafSince: number | undefined
  undecoded = 0

  constructor(channel: string | undefined) {
    this.channel = channel
  }

  /** The response with that id. One that `message` does not start has had its start missed. */
  response(id: string, protocol: Protocol, message: AgentMessage, starts = false): AgentResponse {
    let response = this.responses.get(id)
    if (!response) {
      this.responses.set(id, (response = new AgentResponse(this.channel, id, protocol, message.signed)))
      response.position = this.responses.size - 1
      if (!starts) response.partial = MISSED_START
    }
    response.hear(message)
    return response
  }

  approval(id: string, form: Approval['form']): Approval {
    let approval = this.approvals.get(id)
    if (!approval) this.approvals.set(id, (approval = { channel: this.channel, id, form, decisions: [] }))
    return approval
  }

  /** Makes `message`, with all its later changes, the content of `part`. */
  stream(response: AgentResponse, part: Part, message: AgentMessage): void {
    const { serial, name, version, action } = message
    const text = part.kind === 'tool' ? message.text : message.words
    // What history or a rewind has joined says nothing of its pace.
    response.extend(part, action === 'update' ? '' : text, message)
    part.text = text
    part.withdrawn = action === 'delete'
    if (action === 'append') response.partial ??= MISSED_START
    if (action !== 'create') response.pace.joined = true
    if (serial === undefined) return
    part.serial = serial
    response.serials.add(serial)
    this.streams.set(serial, { response, part, name, version: version ?? serial })
  }

  /** Applies a change to its stream. False for a repeat, or a version that history has already overtaken. */
  change(stream: Stream, message: AgentMessage): boolean {
    const { response, part } = stream
    const { action, version } = message
    if (action === 'create' || (version !== undefined && version <= stream.version)) return false
    stream.version = version ?? stream.version
    message.name ??= stream.name
    if (action === 'delete') part.withdrawn = true
    else if (action === 'append') response.extend(part, message.text, message)
    else if (message.wire.data !== undefined) {
      part.text = ''
      response.extend(part, part.kind === 'tool' ? message.text : message.words, message)
    }
    response.hear(message)
    return true
  }

  streamOf({ serial }: AgentMessage): Stream | undefined {
    return serial === undefined ? undefined : this.streams.get(serial)
  }
}

import type { Protocol, ResponseStatus, Signed } from '../../shared/agents.ts'
import type { AgentMessage } from './message.ts'
import { Pace } from './pace.ts'

export interface Part {
  ref: number
  kind: 'text' | 'reasoning' | 'tool'
  text: string
  /** Of the message that it is, when it is one. */
  serial?: string | undefined
  tool?: string | undefined
  callId?: string | undefined
  result?: { ref: number; text: string }
  /** An attempt that was made again, or a deleted message. */
  withdrawn?: boolean
}

export interface Prompt extends Signed {
  text: string
  /** The ids of the message before it, and of the one that it replaces. */
  parent?: string | undefined
  forkOf?: string | undefined
}

export const MISSED_START = 'Its start was missed'

/** One answer of an agent, however it was carried. */
export class AgentResponse {
  readonly channel: string | undefined
  readonly id: string
  readonly opened: Signed
  readonly parts: Part[] = []
  /** Every message that it came from. */
  readonly refs: number[] = []
  /** The messages that a citation of it may annotate. */
  readonly serials = new Set<string>()
  readonly pace = new Pace()
  protocol: Protocol
  /** How many began before it on its channel. */
  position = 0
  status: ResponseStatus = 'streaming'
  /** Who publishes its content, once any has come. */
  author: Signed | undefined
  /** When something of it was last heard, and when it ended. */
  lastTime: number | undefined
  endTime: number | undefined
  partial: string | undefined
  failure: string | undefined
  undecoded = 0
  suspended = false
  /** The channel lost continuity while it streamed. */
  crossedGap = false
  promptId: string | undefined
  owner: string | undefined
  /** Message ids, as on the wire. */
  parent: string | undefined
  forkOf: string | undefined
  cancel: (Signed & { scope: string }) | undefined
  /** The start of an earlier run for the same input. */
  repeats: { id: string; first: Signed; again: Signed } | undefined
  readonly #named = new Map<string, Part>()

  constructor(channel: string | undefined, id: string, protocol: Protocol, opened: Signed) {
    this.channel = channel
    this.id = id
    this.protocol = protocol
    this.opened = opened
  }

  /** Notes that `message` belongs to it. */
  hear({ ref, time, error }: AgentMessage): void {
    if (this.refs.at(-1) === ref) return
    this.refs.push(ref)
    if (time !== undefined) this.lastTime = Math.max(time, this.lastTime ?? time)
    if (error) this.undecoded++
  }

  /** The part of that name, begun by `message` if it is new. */
  part(name: string, kind: Part['kind'], { ref }: AgentMessage): Part {
    let part = this.#named.get(name)
    if (!part) {
      this.#named.set(name, (part = { ref, kind, text: '' }))
      this.parts.push(part)
    }
    return part
  }

  toolCall(callId: string | undefined, message: AgentMessage): Part {
    return Object.assign(this.part(`tool ${callId ?? message.label}`, 'tool', message), { callId })
  }

  /** V8 joins strings lazily, so a long run of these costs linear time. */
  extend(part: Part, text: string, message: AgentMessage): void {
    this.hear(message)
    this.author ??= message.signed
    if (text === '') return
    part.text += text
    this.pace.add(message.time)
  }

  end(status: ResponseStatus, message: AgentMessage): void {
    this.hear(message)
    this.status = status
    this.endTime = message.time
  }

  textOf(kind: Part['kind']): string {
    return this.parts
      .filter((part) => part.kind === kind && !part.withdrawn && part.text)
      .map(({ text }) => text)
      .join(kind === 'text' ? '' : '\n')
  }
}

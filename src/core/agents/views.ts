import type { ApprovalView, PartView, ResponseView } from '../../shared/agents.ts'
import { isUnderRole, minimumRole, type RolePolicy } from '../../shared/roles.ts'
import { plural } from '../../shared/text.ts'
import { citationsOf, sourcesOf } from './citations.ts'
import type { Approval, Conversation } from './conversation.ts'
import { asText } from './message.ts'
import type { AgentResponse, Part } from './response.ts'
import { promptOf, standingOf } from './standing.ts'
import { timingOf } from './timing.ts'
import type { Transcript } from './transcript.ts'
import { kinOf } from './tree.ts'

/** Of one response, in a view. The command line prints all. */
const MAX_SHOWN_CHARS = 50_000
const MAX_SHOWN_PARTS = 200

const TRANSPORT_OBSTACLE = 'AI Transport resumes a run only when the application calls its agent, so answer it there.'

/** Why some of a response is missing, if any is. */
export function missingFrom({ partial, undecoded, crossedGap }: AgentResponse): string | undefined {
  if (undecoded > 0) return `${plural(undecoded, 'message')} of it could not be decoded`
  return partial ?? (crossedGap ? 'The channel lost continuity while it streamed' : undefined)
}

/** With its thread's reasoning first. */
export const partsOf = (transcript: Transcript, response: AgentResponse): Part[] =>
  [...(transcript.threadOf(response)?.parts ?? []), ...response.parts].filter(({ withdrawn }) => !withdrawn)

function partViews(transcript: Transcript, conversation: Conversation, response: AgentResponse): PartView[] {
  const views: PartView[] = []
  const room = { text: MAX_SHOWN_CHARS, reasoning: MAX_SHOWN_CHARS, tool: MAX_SHOWN_CHARS }
  for (const part of partsOf(transcript, response)) {
    const { ref, kind, tool, result } = part
    const last = views.at(-1)
    if (last && views.length >= MAX_SHOWN_PARTS) {
      last.leftOut += part.text.length
      continue
    }
    const text = part.text.slice(0, room[kind])
    room[kind] -= text.length
    const leftOut = part.text.length - text.length
    if (kind === 'reasoning' && last?.kind === 'reasoning') {
      last.text += text && `\n${text}`
      last.leftOut += leftOut
    } else if (kind === 'tool' || part.text) {
      const citations = citationsOf(conversation, response, part).slice(0, MAX_SHOWN_PARTS)
      views.push({ ref, kind, text, leftOut, tool, citations, result: result && { ...result, text: cut(result.text) } })
    }
  }
  return views
}

const cut = (text: string): string => (text.length > MAX_SHOWN_CHARS ? `${text.slice(0, MAX_SHOWN_CHARS)}…` : text)

export function responseView(
  transcript: Transcript,
  conversation: Conversation,
  response: AgentResponse,
  depth: number,
): ResponseView {
  const { channel, id, protocol, status, failure, cancel, owner } = response
  const prompt = promptOf(conversation, response)
  const mayBeThreaded = protocol === 'tokens' && channel !== undefined && !response.textOf('reasoning')
  return {
    ...(response.author ?? response.opened),
    ...standingOf(transcript, conversation, response),
    ref: response.opened.ref,
    time: response.opened.time,
    channel,
    id,
    protocol,
    status,
    failure,
    cancel,
    owner,
    depth,
    partial: missingFrom(response),
    prompt: prompt && { ...prompt, text: cut(prompt.text) },
    parts: partViews(transcript, conversation, response),
    thread: mayBeThreaded ? `${channel}:${id}` : undefined,
    sources: sourcesOf(conversation, response),
    branch: kinOf(conversation, response).branch,
    timing: timingOf(conversation, response),
    messages: response.refs.length,
  }
}

export const isPending = ({ decisions, request }: Approval): boolean => decisions.length === 0 && request !== undefined

export function approvalView({ clock }: Transcript, approval: Approval, policy: RolePolicy | undefined): ApprovalView {
  const { channel, id, tool, request, progress, decisions, form, unreadable } = approval
  const asked = request?.time
  const until = decisions[0]?.time ?? clock.now
  return {
    channel,
    id,
    tool,
    request,
    progress,
    arguments: approval.arguments === undefined ? undefined : cut(asText(approval.arguments)),
    obstacle: unreadable ?? (form === 'transport' ? TRANSPORT_OBSTACLE : undefined),
    minimumRole: minimumRole(policy, tool),
    decisions: decisions.map((decision) => ({ ...decision, underRole: isUnderRole(policy, tool, decision.role) })),
    waitingSince: asked !== undefined && decisions.length === 0 ? asked - clock.offset : undefined,
    waitedMs: asked === undefined ? undefined : Math.max(0, until - asked),
  }
}

import type { Citation, Decision, ResponseStatus, Standing, Timing } from '../../shared/agents.ts'
import { isUnderRole, type RolePolicy } from '../../shared/roles.ts'
import { citationsOf, sourcesOf } from './citations.ts'
import type { Approval, Conversation } from './conversation.ts'
import { unquoted } from './message.ts'
import type { AgentResponse } from './response.ts'
import { promptOf, standingOf } from './standing.ts'
import { timingOf } from './timing.ts'
import type { Transcript } from './transcript.ts'
import { kinOf } from './tree.ts'
import { missingFrom, partsOf } from './views.ts'

export interface ResponseLine {
  channel: string | undefined
  id: string
  status: ResponseStatus
  prompt: string | undefined
  text: string
  reasoning: string | undefined
  citations: Omit<Citation, 'ref'>[]
  /** Message ids, as on the wire. */
  parent: string | undefined
  forkOf: string | undefined
  /** The responses that those lead to. */
  follows: string | undefined
  replaces: string | undefined
  clientId: string | undefined
  tools: { toolCallId: string | undefined; tool: string | undefined; arguments: unknown; result: unknown }[] | undefined
  sources: Record<string, number> | undefined
  partial: true | undefined
  standing: Standing | undefined
  error: string | undefined
  cancelledBy: string | undefined
  timing: Timing
}

interface Verdict {
  decision: Decision['decision'] | 'pending'
  decidedBy: string | undefined
  role: string | undefined
}

export interface ApprovalLine extends Verdict {
  channel: string | undefined
  toolCallId: string
  tool: string | undefined
  arguments: unknown
  underRole: true | undefined
  laterDecisions: Verdict[] | undefined
}

const unlessEmpty = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined)

function responseLine(transcript: Transcript, conversation: Conversation, response: AgentResponse): ResponseLine {
  const { channel, id, status, failure, cancel } = response
  const prompt = promptOf(conversation, response)
  const parts = partsOf(transcript, response)
  const { follows, replaces } = kinOf(conversation, response)
  const sources = sourcesOf(conversation, response)
  return {
    channel,
    id,
    status,
    prompt: prompt?.text,
    text: response.textOf('text'),
    reasoning:
      [transcript.threadOf(response), response].flatMap((each) => each?.textOf('reasoning') || []).join('\n') ||
      undefined,
    citations: parts
      .flatMap((part) => citationsOf(conversation, response, part))
      .map(({ source, url, title, startOffset, endOffset, snippet }) => ({
        source,
        url,
        title,
        startOffset,
        endOffset,
        snippet,
      })),
    parent: response.parent ?? prompt?.parent,
    forkOf: response.forkOf ?? prompt?.forkOf,
    follows: follows?.id,
    replaces: replaces?.id,
    clientId: (response.author ?? response.opened).clientId,
    tools: unlessEmpty(
      parts
        .filter(({ kind }) => kind === 'tool')
        .map(({ callId, tool, text, result }) => ({
          toolCallId: callId,
          tool,
          arguments: unquoted(text),
          result: unquoted(result?.text),
        })),
    ),
    sources: unlessEmpty(sources) && Object.fromEntries(sources),
    partial: missingFrom(response) === undefined ? undefined : true,
    standing: standingOf(transcript, conversation, response)?.standing,
    error: failure,
    cancelledBy: cancel?.clientId,
    timing: timingOf(conversation, response),
  }
}

function approvalLine(approval: Approval, policy: RolePolicy | undefined): ApprovalLine {
  const { channel, id, tool, decisions } = approval
  const [first] = decisions
  return {
    channel,
    toolCallId: id,
    tool,
    arguments: approval.arguments,
    decision: first?.decision ?? 'pending',
    decidedBy: first?.clientId,
    role: first?.role,
    underRole: (first && isUnderRole(policy, tool, first.role)) || undefined,
    laterDecisions: unlessEmpty(
      decisions.slice(1).map(({ decision, clientId, role }) => ({ decision, decidedBy: clientId, role })),
    ),
  }
}

/** What `transcript` prints: each channel's responses as they began, then its approvals. */
export function transcriptLines(transcript: Transcript, policy?: RolePolicy): (ResponseLine | ApprovalLine)[] {
  return transcript.conversations.flatMap((conversation) => [
    ...transcript.responsesOn(conversation).map((response) => responseLine(transcript, conversation, response)),
    ...[...conversation.approvals.values()].map((approval) => approvalLine(approval, policy)),
  ])
}

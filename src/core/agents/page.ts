import type { ConversationPage } from '../../shared/agents.ts'
import { parseChannelName } from '../../shared/channel-name.ts'
import type { Scope } from '../../shared/channels.ts'
import { startOf } from '../../shared/paging.ts'
import { attendanceOf } from './attendance.ts'
import type { Conversation } from './conversation.ts'
import { standingOf } from './standing.ts'
import type { Transcript } from './transcript.ts'
import { inTreeOrder } from './tree.ts'
import { responseView } from './views.ts'

/** Of approvals, rooms, attendees and stuck responses. */
export const LISTED = 100

function inScope({ channel: wanted, branch }: Scope, { channel }: Conversation): boolean {
  if (wanted !== undefined) return channel === parseChannelName(wanted).base
  return branch === undefined || `${channel}:`.startsWith(`${branch}:`)
}

export function pageOf(
  transcript: Transcript,
  scope: Scope,
  from: number | 'end',
  count: number,
): Omit<ConversationPage, 'scanned' | 'total' | 'state'> {
  const conversations = transcript.conversations.filter((conversation) => inScope(scope, conversation))
  const all = conversations.flatMap((conversation) =>
    inTreeOrder(conversation, transcript.responsesOn(conversation)).map((node) => ({ ...node, conversation })),
  )
  // A tree is read in its own order, and several channels in that of time.
  const mixed = all.some(({ conversation }) => conversation !== all[0]?.conversation)
  if (mixed) all.sort((one, other) => (one.response.opened.time ?? 0) - (other.response.opened.time ?? 0))

  const stuck: number[] = []
  const streaming = new Set<Conversation>()
  for (const [position, { conversation, response }] of all.entries()) {
    if (response.status !== 'streaming') continue
    const standing = standingOf(transcript, conversation, response)?.standing
    if (standing === 'stalled' || standing === 'never-ended') stuck.push(position)
    if (standing === undefined || standing === 'waiting') streaming.add(conversation)
  }
  const start = startOf(from, count, all.length)
  return {
    responseCount: all.length,
    from: start,
    responses: all
      .slice(start, start + count)
      .map(({ conversation, response, depth }) => responseView(transcript, conversation, response, mixed ? 0 : depth)),
    stuck: { count: stuck.length, positions: stuck.slice(0, LISTED) },
    undecoded: conversations.reduce((sum, { undecoded }) => sum + undecoded, 0),
    rooms: conversations
      .filter(
        (conversation) =>
          conversation.visitors.size > 0 && (scope.channel !== undefined || conversation.responses.size > 0),
      )
      .slice(0, LISTED)
      .map((conversation) => {
        const { attendees, abandoned } = attendanceOf(conversation, streaming.has(conversation))
        return { channel: conversation.channel, attendees: attendees.slice(0, LISTED), abandoned }
      }),
  }
}

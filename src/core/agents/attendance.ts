import type { Attendee } from '../../shared/agents.ts'
import { asString, isObject } from '../codec/json.ts'
import type { Conversation } from './conversation.ts'

/** Ably's guides have an agent say which model it is. */
export const claimsToBeAgent = (data: unknown): boolean =>
  isObject(data) && (data.model !== undefined || [data.type, data.role, data.kind].includes('agent'))

function deviceLabel(data: unknown, connectionId: string): string {
  const said = isObject(data)
    ? [data.device, data.platform, data.model, data.status].flatMap((each) => asString(each) ?? [])
    : []
  return said.join(' · ').slice(0, 200) || connectionId
}

/** Who is present, and whether every user has gone while a response still streams. */
export function attendanceOf(
  conversation: Conversation,
  streaming: boolean,
): { attendees: Attendee[]; abandoned: boolean } {
  const { presence, visitors, responses } = conversation
  if (visitors.size === 0) return { attendees: [], abandoned: false }
  const authors = new Set([...responses.values()].map(({ author, opened }) => (author ?? opened).clientId))
  const isAgent = (clientId: string): boolean => visitors.get(clientId) === true || authors.has(clientId)
  const attendees = [...Map.groupBy(presence.members, ({ clientId }) => clientId)].map(
    ([clientId, members]): Attendee => ({
      clientId,
      kind: isAgent(clientId) ? 'agent' : 'user',
      devices: members.map(({ source, connectionId }) => ({
        ref: source.ref,
        label: deviceLabel(source.data(), connectionId),
      })),
    }),
  )
  const hadUsers = [...visitors.keys()].some((clientId) => !isAgent(clientId))
  return { attendees, abandoned: streaming && hadUsers && attendees.every(({ kind }) => kind === 'agent') }
}

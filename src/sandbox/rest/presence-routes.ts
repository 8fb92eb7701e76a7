import { demand, type Caller } from '../auth/caller.ts'
import { itemToWire } from '../wire/item.ts'
import type { PresenceMessage } from '../wire/presence.ts'
import { historyPage, listPage, parseUnfiltered } from './pages.ts'
import type { Reply, RestRequest, Route } from './route.ts'

export const presenceRoutes: Route[] = [
  { method: 'GET', path: /^\/channels\/([^/]*)\/presence$/, handle: getMembers },
  // RSP4
  {
    method: 'GET',
    path: /^\/channels\/([^/]*)\/presence\/history$/,
    handle: (request, channel) => historyPage(request, channel, 'history', ({ kind }) => kind === 'presence'),
  },
]

export function membersOf(caller: Caller, channel: string): PresenceMessage[] {
  const { name, resource } = parseUnfiltered(channel)
  demand(caller, 'subscribe', resource)
  return caller.app.findChannel(name)?.members.all() ?? []
}

/** RSP3 */
function getMembers(request: RestRequest, channel: string): Reply {
  const { clientId, connectionId } = request.params
  const entries = membersOf(request.authenticate(), channel).filter(
    (member) => (!clientId || member.clientId === clientId) && (!connectionId || member.connectionId === connectionId),
  )
  return listPage(request, {
    resource: 'presence',
    entries,
    keyOf: (member) => `${member.connectionId}:${member.clientId}`,
    render: (member) => itemToWire(member, request.format),
  })
}

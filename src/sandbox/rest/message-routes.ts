import { publish } from '../app/publish.ts'
import { resolveClientId, type Caller } from '../auth/caller.ts'
import { parseAddress } from '../channel/address.ts'
import { Refusal } from '../errors.ts'
import { randomId } from '../ids.ts'
import type { Connections } from '../realtime/connections.ts'
import { listOf } from '../wire/fields.ts'
import { isOriginal } from '../wire/item.ts'
import { parseDrafts, type Draft } from '../wire/message.ts'
import { historyPage } from './pages.ts'
import type { Reply, RestRequest, Route } from './route.ts'

const MESSAGES = /^\/channels\/([^/]*)\/messages$/

export const messageRoutes: Route[] = [
  { method: 'POST', path: MESSAGES, handle: postMessages },
  // RSL2
  {
    method: 'GET',
    path: MESSAGES,
    handle: (request, channel) => historyPage(request, channel, 'messages', isOriginal),
  },
]

/** RSL1 */
async function postMessages(request: RestRequest, channel: string): Promise<Reply> {
  const caller = request.authenticate()
  const drafts = parseDrafts(listOf(await request.readBody()))
  return { status: 201, body: { channel, ...publishByRest(request, caller, channel, drafts) } }
}

export function publishByRest({ service }: RestRequest, caller: Caller, channel: string, drafts: Draft[]) {
  const origin = { id: randomId(12), connectionId: onBehalfOf(service.connections, caller, drafts) }
  const serials = publish(caller, parseAddress(channel), origin, drafts)
  return { messageId: drafts[0]?.id?.replace(/:0$/, '') ?? origin.id, serials }
}

/** The id of the connection whose key the messages carry, if they do (TM2h). */
function onBehalfOf(connections: Connections, caller: Caller, drafts: Draft[]): string | undefined {
  const [key, ...others] = new Set(drafts.map(({ connectionKey }) => connectionKey))
  if (others.length > 0)
    throw new Refusal('invalidOnBehalfKey', 'Messages published together must have one connectionKey')
  if (key === undefined) return undefined

  const connection = connections.find(key)
  if (connection?.caller.app !== caller.app) {
    throw new Refusal('invalidOnBehalfKey', 'The connectionKey is not that of a connection to this app')
  }
  const { clientId } = connection.caller
  if (clientId !== undefined && drafts.some((draft) => resolveClientId(caller, draft.clientId) !== clientId)) {
    throw new Refusal('invalidClientId', 'A message published on behalf of a connection must have its clientId')
  }
  return connection.id
}

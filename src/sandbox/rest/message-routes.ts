import { publish } from '../app/publish.ts'
import { parseHistoryQuery, readHistory, type HistoryPage } from '../channel/history.ts'
import { randomId } from '../ids.ts'
import { messageToWire } from '../wire/message.ts'
import { pageLinks } from './links.ts'
import type { Reply, RestRequest, Route } from './route.ts'

const MESSAGES = /^\/channels\/([^/]*)\/messages$/

export const messageRoutes: Route[] = [
  { method: 'POST', path: MESSAGES, handle: postMessages },
  { method: 'GET', path: MESSAGES, handle: getHistory },
]

/** RSL1 */
async function postMessages(request: RestRequest, channel: string): Promise<Reply> {
  const caller = request.authenticate()
  const body = await request.readBody()
  const messageId = randomId(12)
  const serials = publish(caller, channel, { id: messageId }, Array.isArray(body) ? body : [body])
  return { status: 201, body: { channel, messageId, serials } }
}

/** RSL2 */
function getHistory(request: RestRequest, name: string): Reply {
  const channel = request.authenticate().app.findChannel(name)
  const query = parseHistoryQuery(request.params)
  const page: HistoryPage = channel ? readHistory(channel.log, query) : { messages: [] }
  return {
    status: 200,
    body: page.messages.map((message) => messageToWire(message, request.format)),
    headers: { link: pageLinks('messages', query, page.cursor) },
  }
}

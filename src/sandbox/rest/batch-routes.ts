import { z } from 'zod'
import { parseOrRefuse, Refusal } from '../errors.ts'
import { listOf } from '../wire/fields.ts'
import { itemToWire } from '../wire/item.ts'
import { parseDrafts } from '../wire/message.ts'
import { batchResult } from './batch-result.ts'
import { publishByRest } from './message-routes.ts'
import { membersOf } from './presence-routes.ts'
import type { Reply, RestRequest, Route } from './route.ts'

const MAX_CHANNELS = 100
const MAX_MESSAGES = 1000

export const batchRoutes: Route[] = [
  { method: 'POST', path: /^\/messages$/, handle: publishBatch },
  { method: 'GET', path: /^\/presence$/, handle: getPresenceBatch },
]

/** BSP2 */
const specsSchema = z
  .array(
    z.object({
      channels: z.preprocess(listOf, z.array(z.string()).min(1)),
      messages: z.preprocess(listOf, z.array(z.unknown()).max(MAX_MESSAGES)),
    }),
  )
  .min(1)

function assertFewEnough(channels: string[]): void {
  if (new Set(channels).size > MAX_CHANNELS) {
    throw new Refusal('channelLimitExceeded', `A batch request names at most ${MAX_CHANNELS} channels`)
  }
}

/** RSC22. Each channel succeeds or fails by itself. */
async function publishBatch(request: RestRequest): Promise<Reply> {
  const caller = request.authenticate()
  const specs = parseOrRefuse(specsSchema, listOf(await request.readBody()), 'invalidBody', 'batch').map(
    ({ channels, messages }) => ({ channels: [...new Set(channels)], drafts: parseDrafts(messages) }),
  )
  assertFewEnough(specs.flatMap(({ channels }) => channels))
  const body = specs.map(({ channels, drafts }) =>
    batchResult('channel', channels, (channel) => publishByRest(request, caller, channel, drafts)),
  )
  return { status: 201, body }
}

/** RSC24 */
function getPresenceBatch(request: RestRequest): Reply {
  const caller = request.authenticate()
  const list = parseOrRefuse(z.string().min(1), request.params.channels, 'invalidParameter', 'channels')
  const channels = [...new Set(list.split(','))]
  assertFewEnough(channels)
  const body = batchResult('channel', channels, (channel) => ({
    presence: membersOf(caller, channel).map((member) => itemToWire(member, request.format)),
  }))
  return { status: 200, body }
}

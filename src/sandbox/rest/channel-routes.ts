import { z } from 'zod'
import { demand } from '../auth/caller.ts'
import { parseOrRefuse } from '../errors.ts'
import { listPage, parseUnfiltered } from './pages.ts'
import type { Reply, RestRequest, Route } from './route.ts'

export const channelRoutes: Route[] = [
  { method: 'GET', path: /^\/channels$/, handle: listChannels },
  { method: 'GET', path: /^\/channels\/([^/]*)$/, handle: getStatus },
]

const querySchema = z.object({ prefix: z.string().default(''), by: z.enum(['id', 'value']).default('id') })

function listChannels(request: RestRequest): Reply {
  const caller = request.authenticate()
  demand(caller, 'channel-metadata', '*')
  const { prefix, by } = parseOrRefuse(querySchema, request.params, 'invalidParameter', 'query')
  return listPage(request, {
    resource: 'channels',
    entries: caller.app.activeChannels().filter(({ name }) => name.startsWith(prefix)),
    keyOf: ({ name }) => name,
    render: (channel) => (by === 'id' ? channel.name : caller.app.detailsOf(channel)),
  })
}

/** RSL8. As on Ably, asking makes the channel active. */
function getStatus(request: RestRequest, channel: string): Reply {
  const caller = request.authenticate()
  const { name, resource } = parseUnfiltered(channel)
  demand(caller, 'channel-metadata', resource)
  return { status: 200, body: caller.app.detailsOf(caller.app.openChannel(name)) }
}

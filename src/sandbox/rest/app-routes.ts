import { parseAppSetup, setUpApp } from '../app/setup.ts'
import { errorInfo, Refusal } from '../errors.ts'
import type { Reply, RestRequest, Route } from './route.ts'

/** What the test suites of Ably's SDKs call to get an app of their own. */
export const appRoutes: Route[] = [
  { method: 'POST', path: /^\/apps$/, handle: createApp },
  { method: 'DELETE', path: /^\/apps\/([^/]+)$/, handle: deleteApp },
]

async function createApp(request: RestRequest): Promise<Reply> {
  const app = setUpApp(request.service.apps, parseAppSetup(await request.readBody()))
  return { status: 201, body: { ...app, ...request.address, tls: false } }
}

function deleteApp(request: RestRequest, appId: string): Reply {
  const { apps, connections } = request.service
  const { app, token } = request.authenticate()
  if (token || app.id !== appId) throw new Refusal('unauthorized', 'An app is deleted with one of its own keys')

  for (const connection of connections.all().filter(({ caller }) => caller.app === app)) {
    if (connection.session) connection.session.fail(errorInfo('notFound', 'The app has been deleted'))
    else connections.end(connection)
  }
  apps.delete(app)
  return { status: 204, body: '' }
}

import type { IncomingMessage, ServerResponse } from 'node:http'
import { helpUrlOf } from '../../shared/error-codes.ts'
import type { WireFormat } from '../../shared/protocol.ts'
import { authenticate } from '../auth/authenticate.ts'
import { CONTROL_PREFIX, controlRoutes } from '../control/routes.ts'
import { Refusal, toErrorInfo, type ErrorInfo } from '../errors.ts'
import { encode } from '../wire/codec.ts'
import { parseTarget } from '../wire/target.ts'
import { appRoutes } from './app-routes.ts'
import { batchRoutes } from './batch-routes.ts'
import { channelRoutes } from './channel-routes.ts'
import { messageRoutes } from './message-routes.ts'
import { presenceRoutes } from './presence-routes.ts'
import { CONTENT_TYPES, formatOf, readBody, readCredentials } from './request.ts'
import type { Reply, RestRequest, RestService } from './route.ts'
import { serviceRoutes } from './service-routes.ts'
import { statsRoutes } from './stats-routes.ts'
import { threadRoutes } from './thread-routes.ts'
import { tokenRoutes } from './token-routes.ts'

const ROUTES = [
  serviceRoutes,
  messageRoutes,
  threadRoutes,
  presenceRoutes,
  channelRoutes,
  batchRoutes,
  tokenRoutes,
  statsRoutes,
  appRoutes,
  controlRoutes,
].flat()

/** Answers one HTTP request. It never rejects: a failure is an error reply. */
export async function serveRest(service: RestService, incoming: IncomingMessage, response: ServerResponse) {
  const { path, params } = parseTarget(incoming.url)
  const request: RestRequest = {
    service,
    address: { endpoint: incoming.socket.localAddress, port: incoming.socket.localPort },
    params,
    authorization: incoming.headers.authorization,
    format: formatOf(incoming.headers.accept),
    authenticate: () => authenticate(service.apps, readCredentials(incoming.headers)),
    readBody: () => readBody(incoming, service.limits.maxFrameSize),
  }
  try {
    send(response, await dispatch(incoming.method, path, request), request.format)
  } catch (thrown) {
    const error = toErrorInfo(thrown)
    // The Control API has its error at the top of the body.
    const bare = path.startsWith(CONTROL_PREFIX) && { body: { ...error, href: helpUrlOf(error.code) } }
    send(response, { ...errorReply(error), ...bare }, request.format)
  }
}

function dispatch(method: string | undefined, path: string, request: RestRequest): Reply | Promise<Reply> {
  for (const route of ROUTES) {
    const match = route.method === method && route.path.exec(path)
    if (match) return route.handle(request, ...match.slice(1).map(decodeSegment))
  }
  throw ROUTES.some((route) => route.path.test(path))
    ? new Refusal('methodNotAllowed', `The sandbox does not serve ${method} on this path`)
    : new Refusal('notFound', 'The sandbox does not serve this path')
}

function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment)
  } catch {
    throw new Refusal('invalidParameter', 'The path is not valid percent-encoded UTF-8')
  }
}

/** HP6, HP7 */
function errorReply(error: ErrorInfo): Reply {
  const printable = error.message.replace(/[^ -~]/g, '?')
  const headers = { 'x-ably-errorcode': String(error.code), 'x-ably-errormessage': printable }
  return { status: error.statusCode, body: { error }, headers }
}

function send(response: ServerResponse, { status, body, headers }: Reply, format: WireFormat): void {
  // ably-js compares the content type exactly, so it carries no charset.
  const [type, bytes] =
    typeof body === 'string' ? ['text/plain', Buffer.from(body)] : [CONTENT_TYPES[format], encode(body, format)]
  response.writeHead(status, { ...headers, 'content-type': type, 'content-length': bytes.length }).end(bytes)
}

import type { Operation } from '../../shared/operations.ts'
import { requireThread } from '../app/admission.ts'
import { annotate } from '../app/annotate.ts'
import { isChange } from '../app/publish.ts'
import { demand } from '../auth/caller.ts'
import { parseAddress } from '../channel/address.ts'
import type { Thread } from '../channel/thread.ts'
import { Refusal } from '../errors.ts'
import { randomId } from '../ids.ts'
import { parseAnnotationDrafts, type Annotation } from '../wire/annotation.ts'
import { listOf } from '../wire/fields.ts'
import { itemToWire, type Item } from '../wire/item.ts'
import { parseDrafts, versionOf } from '../wire/message.ts'
import { publishByRest } from './message-routes.ts'
import { listPage, parseUnfiltered } from './pages.ts'
import type { Reply, RestRequest, Route } from './route.ts'

const under = (suffix: string) => new RegExp(`^/channels/([^/]*)/messages/([^/]+)${suffix}$`)

/** One message, by its serial: its versions and its annotations. */
export const threadRoutes: Route[] = [
  { method: 'GET', path: under(''), handle: getMessage },
  { method: 'PATCH', path: under(''), handle: patchMessage },
  { method: 'GET', path: under('/versions'), handle: getVersions },
  { method: 'GET', path: under('/annotations'), handle: getAnnotations },
  { method: 'POST', path: under('/annotations'), handle: postAnnotations },
]

function readThread(request: RestRequest, operation: Operation, channel: string, serial: string): Thread {
  const caller = request.authenticate()
  const address = parseUnfiltered(channel)
  demand(caller, operation, address.resource)
  return requireThread(caller, address, serial).thread
}

const renderFor = (request: RestRequest) => (item: Item) => itemToWire(item, request.format)

/** RSL11 */
function getMessage(request: RestRequest, channel: string, serial: string): Reply {
  return { status: 200, body: itemToWire(readThread(request, 'history', channel, serial).latest, request.format) }
}

/** RSL15 */
async function patchMessage(request: RestRequest, channel: string, serial: string): Promise<Reply> {
  const caller = request.authenticate()
  const drafts = parseDrafts([await request.readBody()]).map((draft) => ({ ...draft, serial }))
  if (!drafts.every(isChange)) throw new Refusal('invalidMessage', 'The action must be update, delete or append')
  const [versionSerial] = publishByRest(request, caller, channel, drafts).serials
  return { status: 200, body: { versionSerial } }
}

/** RSL14 */
function getVersions(request: RestRequest, channel: string, serial: string): Reply {
  const entries = readThread(request, 'history', channel, serial).versions
  return listPage(request, { resource: 'versions', entries, keyOf: versionOf, render: renderFor(request) })
}

/** RSAN3 */
function getAnnotations(request: RestRequest, channel: string, serial: string): Reply {
  const entries = readThread(request, 'annotation-subscribe', channel, serial).annotations
  return listPage(request, {
    resource: 'annotations',
    entries,
    keyOf: ({ serial }: Annotation) => serial,
    render: renderFor(request),
  })
}

/** RSAN1, RSAN2 */
async function postAnnotations(request: RestRequest, channel: string, messageSerial: string): Promise<Reply> {
  const caller = request.authenticate()
  const body = listOf(await request.readBody()).map((fields) => Object.assign({}, fields, { messageSerial }))
  const serials = annotate(caller, parseAddress(channel), { id: randomId(12) }, parseAnnotationDrafts(body))
  return { status: 201, body: { channel, serials } }
}

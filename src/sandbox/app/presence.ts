import { demand, type Caller } from '../auth/caller.ts'
import type { Address } from '../channel/address.ts'
import type { Channel } from '../channel/channel.ts'
import type { Origin } from '../channel/log.ts'
import { Refusal } from '../errors.ts'
import { contentSize } from '../wire/content.ts'
import { PresenceAction, type PresenceDraft, type PresenceMessage } from '../wire/presence.ts'
import { admit, assertWritable } from './admission.ts'

const { ENTER, LEAVE, UPDATE } = PresenceAction

type ConnectionOrigin = Origin & { connectionId: string }

/** Enters, updates and leaves for a connection, all of `drafts` or none. Returns the channel that it did so on. */
export function changePresence(
  caller: Caller,
  address: Address,
  origin: ConnectionOrigin,
  drafts: PresenceDraft[],
): Channel {
  assertWritable(address)
  demand(caller, 'presence', address.resource)
  const identified = admit(caller, address, drafts).map(({ clientId, ...draft }) => {
    if (clientId === undefined) throw new Refusal('presenceNeedsClientId', 'Presence needs a clientId')
    return { ...draft, clientId }
  })

  const { connectionId } = origin
  const channel = caller.app.openChannel(address.name)
  const memberOf = ({ clientId }: { clientId: string }) => channel.members.find(connectionId, clientId)
  const staying = identified.filter(({ action }) => action !== LEAVE)
  channel.members.assertRoom(
    new Set(staying.filter((draft) => !memberOf(draft)).map(({ clientId }) => clientId)).size,
    staying.reduce((bytes, draft) => bytes + contentSize(draft), 0),
  )

  // An enter with an id is a re-entry after a drop (RTP17g), which is no news if the member outlasted the drop.
  const isNews = (draft: (typeof identified)[number]) =>
    memberOf(draft) ? !(draft.action === ENTER && draft.id) : draft.action !== LEAVE || staying.length > 0
  channel.publishPresence(origin, identified.filter(isNews), (draft, { id, timestamp }): PresenceMessage => {
    const member = memberOf(draft)
    const action = draft.action === LEAVE ? LEAVE : member ? UPDATE : ENTER
    // RTP10a
    const { data, encoding } = action === LEAVE && draft.data === undefined && member ? member : draft
    return { kind: 'presence', ...draft, action, id, connectionId, timestamp, data, encoding }
  })
  return channel
}

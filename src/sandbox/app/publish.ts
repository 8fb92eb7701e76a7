import { allows } from '../../core/auth/capability.ts'
import { demand, lacking, resolveClientId, type Caller } from '../auth/caller.ts'
import type { Address } from '../channel/address.ts'
import type { Origin } from '../channel/log.ts'
import { Refusal } from '../errors.ts'
import { MessageAction, newMessage, versionOf, type Draft } from '../wire/message.ts'
import { admit, assertSize, assertWritable, idempotencyKey, requireThread, trustedExtras } from './admission.ts'

export const isChange = ({ action = MessageAction.CREATE }: Draft): boolean => action !== MessageAction.CREATE

/** Publishes all of `drafts` or none, for realtime and REST alike, and returns the serials of the new versions. */
export function publish(caller: Caller, address: Address, origin: Origin, drafts: Draft[]): string[] {
  assertWritable(address)
  const change = drafts.find(isChange)
  if (!change) return create(caller, address, origin, drafts)
  if (drafts.length > 1) throw new Refusal('invalidMessage', 'A change to a message must be published on its own')
  return modify(caller, address, origin, change)
}

function create(caller: Caller, address: Address, origin: Origin, drafts: Draft[]): string[] {
  demand(caller, 'publish', address.resource)
  const admitted = admit(caller, address, drafts)
  const key = idempotencyKey(drafts)
  const channel = caller.app.openChannel(address.name)
  return channel.once(key, () => {
    channel.rate.spend()
    return channel.publish(origin, admitted, newMessage).map(versionOf)
  })
}

/** RSL15, RTL32. The draft's id and clientId are ignored: SDKs copy them from the message being changed. */
function modify(caller: Caller, address: Address, origin: Origin, draft: Draft): string[] {
  const verb = draft.action === MessageAction.DELETE ? 'delete' : 'update'
  const [any, own] = [`message-${verb}-any`, `message-${verb}-own`] as const
  const mayChangeAny = allows(caller.capability, any, address.resource)
  if (!mayChangeAny && !allows(caller.capability, own, address.resource)) {
    throw lacking(`${own} or ${any}`, address.resource)
  }
  if (!mayChangeAny && caller.clientId === undefined) {
    throw new Refusal('unidentifiedOwner', `A client without a clientId has no messages of its own to ${verb}`)
  }
  if (!draft.serial) throw new Refusal('invalidParameter', `To ${verb} a message, give its serial`)
  const { channel, thread } = requireThread(caller, address, draft.serial)
  if (!mayChangeAny && thread.latest.clientId !== caller.clientId) throw lacking(any, address.resource)

  const change = { ...draft, extras: draft.extras && trustedExtras(caller, address, draft.extras) }
  const note = { ...draft.version, clientId: resolveClientId(caller, draft.version?.clientId) }
  assertSize(caller, [thread.contentAfter(change)], 'changed message')
  channel.rate.spend()
  return channel.publish(origin, [change], (_, stamp) => thread.change(change, note, stamp)).map(versionOf)
}

/** The checks that everything published goes through, whatever its kind. */

import { chooseUserClaim } from '../../core/auth/user-claim.ts'
import { demand, resolveClientId, type Caller } from '../auth/caller.ts'
import { isWritable, type Address } from '../channel/address.ts'
import type { Channel } from '../channel/channel.ts'
import type { Thread } from '../channel/thread.ts'
import { Refusal } from '../errors.ts'
import { contentSize, type Content } from '../wire/content.ts'

export function assertWritable(address: Address): void {
  if (!isWritable(address)) throw new Refusal('capabilityDenied', 'Metachannels and filtered channels can only be read')
}

export function assertSize({ app }: Caller, contents: Content[], subject = 'publish'): void {
  const size = contents.reduce((total, content) => total + contentSize(content), 0)
  const { maxMessageSize } = app.limits
  if (size > maxMessageSize) {
    throw new Refusal('tooLarge', `The ${subject} is ${size} bytes, and the limit is ${maxMessageSize}`)
  }
}

/** `drafts` with the identity that the service vouches for, in place of whatever they claim. */
export function admit<T extends Content>(caller: Caller, address: Address, drafts: T[]): T[] {
  assertSize(caller, drafts)
  return drafts.map((draft) => ({
    ...draft,
    clientId: resolveClientId(caller, draft.clientId),
    extras: trustedExtras(caller, address, draft.extras),
  }))
}

/** Only the service may set `userClaim` and `delta`. */
export function trustedExtras(caller: Caller, { name }: Address, claimed: Content['extras']): Content['extras'] {
  const { userClaim: _userClaim, delta: _delta, ...extras } = claimed ?? {}
  if (extras.privileged !== undefined) demand(caller, 'privileged-headers', name)
  const userClaim = caller.token?.userClaims && chooseUserClaim(caller.token.userClaims, name)
  return userClaim === undefined ? claimed && extras : { ...extras, userClaim }
}

/** What makes a publish idempotent: its first id. Several items must be `base:0`, `base:1` and so on (RSL1k). */
export function idempotencyKey(drafts: Content[]): string | undefined {
  const first = drafts[0]?.id
  if (drafts.length === 1 || drafts.every(({ id }) => id === undefined)) return first
  if (drafts.every(({ id }, index) => id === `${first?.slice(0, -2)}:${index}`)) return first
  throw new Refusal('invalidMessageId', 'The ids of messages published together must be base:0, base:1 and so on')
}

/** The message at `serial`, on a channel whose messages can change. */
export function requireThread(
  { app }: Caller,
  { name }: Address,
  serial: string,
): { channel: Channel; thread: Thread } {
  if (!app.ruleFor(name).mutableMessages) {
    throw new Refusal('immutableMessages', "Changes and annotations need mutableMessages on the channel's namespace")
  }
  const thread = app.findChannel(name)?.findThread(serial)
  if (!thread) throw new Refusal('notFound', 'The channel has no message with that serial')
  return { channel: app.openChannel(name), thread }
}

import { Action, type WireFormat } from '../../shared/protocol.ts'
import type { Members } from '../channel/members.ts'
import { randomId } from '../ids.ts'
import { contentSize } from '../wire/content.ts'
import type { ServerFrame } from '../wire/frame.ts'
import { itemToWire } from '../wire/item.ts'
import type { PresenceMessage } from '../wire/presence.ts'

const PAGE_MEMBERS = 100
const PAGE_BYTES = 64 * 1024

/** The SYNC frames that list a channel's members (RTP18). Each tells of them as they are when it is asked for. */
export function* syncFrames(channel: string, members: Members, format: WireFormat): Generator<ServerFrame, void> {
  const sequence = randomId(8)
  let page: PresenceMessage[] = []
  let bytes = 0
  const frame = (cursor: number | ''): ServerFrame => ({
    action: Action.SYNC,
    channel,
    channelSerial: `${sequence}:${cursor}`,
    presence: page.map((member) => itemToWire(member, format)),
  })

  for (const [index, { connectionId, clientId }] of members.all().entries()) {
    if (page.length === PAGE_MEMBERS || bytes >= PAGE_BYTES) {
      yield frame(index)
      page = []
      bytes = 0
    }
    const member = members.find(connectionId, clientId)
    if (!member) continue
    page.push(member)
    bytes += contentSize(member)
  }
  yield frame('')
}

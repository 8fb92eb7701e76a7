import { PresenceSet } from '../../core/channel/presence-set.ts'
import { isOnChain } from '../../core/codec/delta.ts'
import { asNumber, isObject } from '../../core/codec/json.ts'
import type { Capture } from '../capture/capture-host.ts'
import { bodyOf, itemOfEntry, type StoredEntry } from '../capture/entry.ts'
import type { Context, Handlers } from './context.ts'
import { readMessages } from './folds.ts'
import { messageRow } from './message-views.ts'

const LISTED_CLIENTS = 200

/** A channel's presence set, brought up to date from where it last was in the capture. */
class Follower {
  readonly set = new PresenceSet<StoredEntry>()
  #after = 0

  async catchUp(capture: Capture, channel: string): Promise<void> {
    for (;;) {
      const entries = await capture.call('next', { kinds: ['presence', 'control-frame'], channel }, this.#after)
      if (entries.length === 0) return
      for (const entry of entries) if (entry.id > this.#after) this.#take(entry)
    }
  }

  #take(entry: StoredEntry): void {
    this.#after = entry.id
    if (entry.kind === 'presence') return isOnChain(entry) ? this.set.item(itemOfEntry(entry), entry) : undefined
    const { direction, frame, items } = bodyOf(entry)
    if (direction === 'in' && isObject(frame)) this.set.frame(frame, asNumber(items) ?? 0)
  }
}

export function presenceHandlers({ library, keyrings }: Context): Handlers<'presence'> {
  const followers = new WeakMap<Capture, Map<string, Follower>>()
  return {
    async 'presence.members'({ capture: id, channel, search }) {
      const capture = await library.get(id)
      const ofCapture = followers.get(capture) ?? new Map<string, Follower>()
      const follower = ofCapture.get(channel) ?? new Follower()
      followers.set(capture, ofCapture.set(channel, follower))
      await follower.catchUp(capture, channel)

      const keyring = await keyrings.forCapture(capture.meta)
      const members = follower.set.members.filter(({ clientId }) =>
        clientId.toLowerCase().includes(search.toLowerCase()),
      )
      const byClient = [...Map.groupBy(members, ({ clientId }) => clientId)].sort(([one], [other]) =>
        one < other ? -1 : 1,
      )
      const clients = byClient.slice(0, LISTED_CLIENTS).map(([clientId, devices]) => ({
        clientId,
        devices: devices.flatMap(({ connectionId, since, source }) =>
          readMessages([source], keyring).map((message) => ({ ...messageRow(message), connectionId, since })),
        ),
      }))
      return { clients, clientCount: byClient.length, memberCount: members.length, syncing: follower.set.syncing }
    },
  }
}

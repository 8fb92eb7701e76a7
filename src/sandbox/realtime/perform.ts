import { Action } from '../../shared/protocol.ts'
import { annotate } from '../app/annotate.ts'
import { changePresence } from '../app/presence.ts'
import { publish } from '../app/publish.ts'
import { parseAddress } from '../channel/address.ts'
import { Refusal } from '../errors.ts'
import { parseAnnotationDrafts } from '../wire/annotation.ts'
import type { PublishFrame } from '../wire/frame.ts'
import { parseDrafts } from '../wire/message.ts'
import { parsePresenceDrafts } from '../wire/presence.ts'
import type { Attachments } from './attachments.ts'
import type { Connection } from './connection.ts'

/** Does what a frame that wants an ACK asks, and returns the serials for that ACK (TR4s). */
export function perform(frame: PublishFrame, connection: Connection, attachments: Attachments): string[] {
  const { id, key, caller } = connection
  const address = parseAddress(frame.channel)
  const origin = { id: `${id}:${frame.msgSerial}`, connectionId: id }
  connection.rate.spend()

  switch (frame.action) {
    case Action.MESSAGE: {
      attachments.assertRequested(frame.channel, 'PUBLISH')
      const drafts = parseDrafts(frame.messages)
      if (drafts.some(({ connectionKey = key }) => connectionKey !== key)) {
        throw new Refusal('invalidOnBehalfKey', 'Only REST can publish on behalf of another connection')
      }
      return publish(caller, address, origin, drafts)
    }
    case Action.PRESENCE:
      attachments.assertRequested(frame.channel, 'PRESENCE')
      connection.notePresence(changePresence(caller, address, origin, parsePresenceDrafts(frame.presence)))
      return []
    case Action.ANNOTATION:
      attachments.assertRequested(frame.channel, 'ANNOTATION_PUBLISH')
      return annotate(caller, address, origin, parseAnnotationDrafts(frame.annotations))
    case Action.OBJECT:
      throw new Refusal('unsupported', 'The sandbox does not support LiveObjects')
  }
}

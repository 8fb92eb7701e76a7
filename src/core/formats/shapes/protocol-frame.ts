import { Action, ITEM_ACTIONS } from '../../../shared/protocol.ts'
import { itemsOfFrame } from '../frame.ts'
import type { Shape } from './shape.ts'

const FRAME_FIELDS = ['connectionDetails', 'msgSerial', 'error']

export const protocolFrame: Shape = {
  name: 'protocol frames',
  read(value, findings) {
    const { action } = value
    if (typeof action !== 'number' || action > Action.ANNOTATION || 'data' in value) return false
    // The low action numbers are also those of messages, so they need a field that only frames have.
    const isFrame =
      action >= ITEM_ACTIONS.message.length ||
      FRAME_FIELDS.some((field) => field in value) ||
      (action === Action.HEARTBEAT && Object.keys(value).every((field) => field === 'action' || field === 'id'))
    if (isFrame) for (const item of itemsOfFrame(value)) findings.item(item)
    return isFrame
  },
}

import { parseChannelName } from '../../shared/channel-name.ts'
import { ScopeError } from '../../shared/errors.ts'
import { ITEM_ACTIONS, ITEM_FIELDS } from '../../shared/protocol.ts'
import { withoutDelta } from '../codec/delta.ts'
import { forJson } from '../codec/encode.ts'
import { actionOf } from '../codec/item.ts'
import { isObject } from '../codec/json.ts'
import { exactValueOf, type Readout } from '../query/record.ts'

/** The enveloped event that a Lambda rule would pass for this record. Its data is still encoded, as it would be. */
export function lambdaEventOf({ item, decoded }: Readout, appId = 'APP_ID'): object {
  const { kind, wire } = item
  const channel = parseChannelName(item.channel ?? 'CHANNEL').base
  const from = { appId, channel, site: 'SITE', ruleId: 'RULE_ID' }
  if (kind === 'annotation') throw new ScopeError('invalid', 'No rule has annotations as its source.')

  const status = /^\[meta\](channel\.(?:lifecycle|occupancy))$/.exec(channel)?.[1]
  const data = status && exactValueOf(decoded)
  if (isObject(data))
    return {
      source: status,
      ...from,
      channel: data.channelId ?? data.name,
      timestamp: wire.timestamp,
      name: wire.name,
      data,
    }

  // A file may have spelled the action, or named the channel in each record.
  const { kind: _kind, channel: _channel, ...message } = forJson(withoutDelta(item))
  if (typeof message.action === 'string')
    message.action = ITEM_ACTIONS[kind].findIndex((name) => name === actionOf(item))
  if (isObject(message.extras) && 'delta' in message.extras) message.extras = { ...message.extras, delta: undefined }
  return { source: `channel.${kind}`, ...from, [ITEM_FIELDS[kind]]: [message] }
}

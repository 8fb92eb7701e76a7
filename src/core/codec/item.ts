import { ITEM_ACTIONS, type ItemKind } from '../../shared/protocol.ts'
import { asNumber, type JsonObject } from './json.ts'

/** A message, presence message or annotation as it was on the wire, with the channel it came on. */
export interface Item {
  kind: ItemKind
  channel?: string | undefined
  wire: JsonObject
}

export function actionOf({ kind, wire }: Item): string {
  if (typeof wire.action === 'string') return wire.action
  const action = asNumber(wire.action) ?? 0
  return ITEM_ACTIONS[kind][action] ?? `unknown (${action})`
}

import { ITEM_ACTIONS, type ItemKind } from '../../shared/protocol.ts'
import type { DecodeError, Origin } from '../../shared/records.ts'
import { asNumber, type JsonObject } from './json.ts'

export type Expansion = Uint8Array | DecodeError

/** A message, presence message or annotation as it was on the wire, with the channel it came on. */
export interface Item {
  kind: ItemKind
  channel?: string | undefined
  wire: JsonObject
  origin?: Origin | undefined
  /** For a delta: what it expands to, or why it does not. */
  expanded?: Expansion | undefined
}

export function actionOf({ kind, wire }: Item): string {
  if (typeof wire.action === 'string') return wire.action
  const action = asNumber(wire.action) ?? 0
  return ITEM_ACTIONS[kind][action] ?? `unknown (${action})`
}

import type { Tally } from '../../shared/records.ts'
import { asNumber, isObject, type JsonObject } from '../codec/json.ts'

function tallyOf(type: string, name: string | undefined, { total, clientIds, clipped }: JsonObject): Tally {
  // `multiple` counts for each client; the other methods only list them.
  const clients = isObject(clientIds)
    ? Object.entries(clientIds).map(([clientId, count]) => `${clientId} ×${asNumber(count)}`)
    : Array.isArray(clientIds)
      ? clientIds.map(String)
      : []
  return {
    type,
    ...(name !== undefined && { name }),
    count: asNumber(total) ?? 0,
    clientIds: clients,
    clipped: clipped === true,
  }
}

/** A message's annotation summary as a flat list, whichever of the five methods made it (TM7). */
export function talliesOf({ annotations }: JsonObject): Tally[] | undefined {
  if (!isObject(annotations) || !isObject(annotations.summary)) return undefined
  return Object.entries(annotations.summary).flatMap(([type, summary]) => {
    if (!isObject(summary)) return []
    if (/:(total|flag)\.v\d+$/.test(type)) return tallyOf(type, undefined, summary)
    return Object.entries(summary).flatMap(([name, counted]) => (isObject(counted) ? tallyOf(type, name, counted) : []))
  })
}

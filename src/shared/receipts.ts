import type { Receipt } from './publishing.ts'
import { describeReason } from './text.ts'

export function describeReceipt({ channel, result, serial, key, error }: Receipt): string {
  if (result !== 'ack')
    return `${result === 'nack' ? 'NACK' : 'No answer'} on ${channel}: ${describeReason(error ?? { message: 'no reason was given' })}.`
  return `ACK on ${channel}${key ? `, encrypted with \`${key}\`` : ''}${serial ? `; serial \`${serial}\`` : ''}.`
}

/** `name=value` or `name: value`. Filters compare by type, so a number, `true`, `false` or `null` is sent as one. */
export function parseHeader(text: string): { name: string; value: string | number | boolean | null } | undefined {
  const [, name, value] = /^\s*([^=:\s][^=:]*?)\s*[=:]\s*(.*?)\s*$/s.exec(text) ?? []
  if (name === undefined || value === undefined) return undefined
  // Only what would be written back the same: 007 and a long id stay text.
  const literal =
    /^(true|false|null|"[^"\\\p{Cc}]*")$/u.test(value) ||
    (String(Number(value)) === value && Number.isFinite(Number(value)))
  return { name, value: literal ? JSON.parse(value) : value }
}

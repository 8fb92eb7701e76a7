import type { PayloadView } from '../../../shared/records.ts'

export function bytesOf({ type, text }: PayloadView): Uint8Array {
  return type === 'binary' ? Uint8Array.from(atob(text), (char) => char.charCodeAt(0)) : new TextEncoder().encode(text)
}

export const hexOf = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(' ')

/** Lines of offset, bytes and ASCII. */
export function hexDump(bytes: Uint8Array, width: number): string {
  const lines: string[] = []
  const digits = Math.max(4, bytes.length.toString(16).length)
  for (let offset = 0; offset < bytes.length; offset += width) {
    const line = bytes.subarray(offset, offset + width)
    const ascii = Array.from(line, (byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·')).join('')
    lines.push(`${offset.toString(16).padStart(digits, '0')}  ${hexOf(line).padEnd(width * 3 - 1)}  ${ascii}`)
  }
  return lines.join('\n')
}

const BASE64 = /^[\w+/-]*={0,2}$/

export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)

export const toBase64 = (bytes: Uint8Array): string => asBuffer(bytes).toString('base64')

/** Either alphabet, padded or not, wrapped or not. Undefined for anything else, where Node would skip the junk. */
export function fromBase64(text: string): Buffer | undefined {
  if (!BASE64.test(text)) return /\s/.test(text) ? fromBase64(text.replace(/\s+/g, '')) : undefined
  const remainder = text.length % 4
  if (text.endsWith('=') ? remainder !== 0 : remainder === 1) return undefined
  return Buffer.from(text, 'base64')
}

const BASE64 = /^[\w+/-]*={0,2}$/

export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)

export const toBase64 = (bytes: Uint8Array): string => asBuffer(bytes).toString('base64')

/** Either alphabet, padded or not, wrapped or not. Undefined for anything else, where Node would skip the junk. */
export function fromBase64(text: string): Buffer | undefined {
  const digits = BASE64.test(text) ? text : text.replace(/\s+/g, '')
  if (digits !== text && !BASE64.test(digits)) return undefined
  const remainder = digits.length % 4
  if (digits.endsWith('=') ? remainder !== 0 : remainder === 1) return undefined
  return Buffer.from(digits, 'base64')
}

import { isUtf8 } from 'node:buffer'
import { fromBase64, toBase64 } from '../../codec/base64.ts'
import { BLOCK_BYTES } from '../../codec/cipher-key.ts'
import { UNSTATED_CIPHER } from '../../codec/decode.ts'
import { trimSecret } from '../../codec/key-text.ts'
import { isGzip } from '../bytes.ts'
import type { Document } from '../document.ts'

export const BARE_NAME = 'bare ciphertext'

/** Sixty-four digits are a usual width to wrap at, and also three whole blocks. */
const EITHER_WAY = 'The lines were read as one wrapped ciphertext. If they are one each, they show as its fragments.'

const DIGITS = /^[\w+/=-]+$/
const SPACED_HEX = /^(?:[\da-f]{2}[ :]?)+$/i
const WRAP_WIDTHS = [60, 64, 72, 76, 80]
/** Shorter than this, a first line is a title. */
const MIN_DIGITS = 32

const isCiphertext = (bytes: Uint8Array | undefined): boolean =>
  bytes !== undefined && bytes.length >= 2 * BLOCK_BYTES && bytes.length % BLOCK_BYTES === 0

/** Hex is also valid base64, but a long run of base64 is never all hex digits by chance. */
const bytesOf = (digits: string): Buffer | undefined =>
  /^(?:0x)?(?:[\da-f]{2})+$/i.test(digits) ? Buffer.from(digits.replace(/^0x/, ''), 'hex') : fromBase64(digits)

/** The runs of base64 or hex that are all of `text` but for a title: one a line, or one wrapped over all. */
function blobsIn(text: string): { line: number; digits: string; note?: string | undefined }[] {
  const lines = text
    .split(/\r\n|\n|\r/)
    .map((raw, index) => ({ line: index + 1, digits: trimSecret(raw).replace(/^["']|["']$/g, '') }))
    .map((entry) => (SPACED_HEX.test(entry.digits) ? { ...entry, digits: entry.digits.replace(/[ :]/g, '') } : entry))
    .filter(({ digits }) => digits !== '' && !digits.startsWith('```'))
  const title = lines.findIndex(
    ({ digits }, index) =>
      DIGITS.test(digits) && (digits.length >= MIN_DIGITS || digits.length === lines[index + 1]?.digits.length),
  )
  const body = title < 0 ? [] : lines.slice(title)
  const [first] = body
  if (!first || !body.every(({ digits }) => DIGITS.test(digits))) return []

  const joined = body.map(({ digits }) => digits).join('')
  const wrapped =
    WRAP_WIDTHS.includes(first.digits.length) &&
    body.every(({ digits: { length } }, index) =>
      index === body.length - 1 ? length <= first.digits.length : length === first.digits.length,
    )
  const wholeLines = body.filter(({ digits }) => isCiphertext(bytesOf(digits))).length
  if (wholeLines > body.length / 2 && !(wrapped && isCiphertext(bytesOf(joined)))) return body
  return [
    { line: first.line, digits: joined, note: body.length > 1 && wholeLines === body.length ? EITHER_WAY : undefined },
  ]
}

/** Ciphertext with no encoding given; or a whole file in base64, whose bytes are given back to be read afresh. */
export function readBareText(text: string): Document[] | Uint8Array {
  const blobs = blobsIn(text).map((blob) => ({ ...blob, bytes: bytesOf(blob.digits) }))
  const whole = blobs.length > 1 ? bytesOf(blobs.map(({ digits }) => digits).join('')) : blobs[0]?.bytes
  if (whole && ((isGzip(whole) && whole[2] === 8) || (isUtf8(whole) && /^\s*[[{]/.test(whole.toString('utf8', 0, 64)))))
    return whole
  return blobs
    .filter(({ digits }) => digits.length >= MIN_DIGITS)
    .map(({ line, digits, bytes, note }) => ({
      line,
      note,
      form: BARE_NAME,
      items: [
        { kind: 'message', wire: { data: bytes ? toBase64(bytes) : digits, encoding: `${UNSTATED_CIPHER}/base64` } },
      ],
    }))
}

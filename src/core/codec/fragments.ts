import { isUtf8 } from 'node:buffer'
import { BLOCK_BYTES, paddingAt } from './cipher-key.ts'

export interface Seam {
  /** Where a fragment's text ends. */
  end: number
  /** Where the next begins. */
  next: number
  padding: number
}

/**
 * Where `plaintext` may be fragments that were encrypted one by one and then joined. Decrypted as one, each fragment
 * but the last is followed by its padding, and by a block of junk where the next one's IV was.
 */
export function findSeams(plaintext: Buffer): Seam[] {
  const seams: Seam[] = []
  for (let boundary = BLOCK_BYTES; boundary + BLOCK_BYTES <= plaintext.length; boundary += BLOCK_BYTES) {
    const padding = paddingAt(plaintext, boundary)
    if (padding === 0 || readsAsText(plaintext.subarray(boundary, boundary + BLOCK_BYTES))) continue
    seams.push({ end: boundary - padding, next: boundary + BLOCK_BYTES, padding })
    boundary += BLOCK_BYTES
  }
  return seams
}

function readsAsText(block: Buffer): boolean {
  if (block.some((byte) => byte < 0x20 && byte !== 0x09 && byte !== 0x0a && byte !== 0x0d)) return false
  // A block may begin or end inside a character.
  return [0, 1, 2, 3].some((head) => [0, 1, 2, 3].some((tail) => isUtf8(block.subarray(head, BLOCK_BYTES - tail))))
}

export function withoutSeams(plaintext: Buffer, seams: Seam[]): Buffer {
  const starts = [0, ...seams.map(({ next }) => next)]
  return Buffer.concat(starts.map((start, index) => plaintext.subarray(start, seams[index]?.end)))
}

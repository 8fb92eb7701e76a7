import { randomBytes } from 'node:crypto'

/** `length` unguessable characters that are safe in a URL and free of Ably's separators. */
export function randomId(length: number): string {
  return randomBytes(length).toString('base64url').slice(0, length)
}

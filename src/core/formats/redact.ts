import { ITEM_FIELDS } from '../../shared/protocol.ts'
import { isObject, type JsonObject } from '../codec/json.ts'

const REMOVED = '[removed]'

/** Query parameters of a socket URL that hold a credential or a connection key. */
const SECRET_PARAMS = new Set(['key', 'access_token', 'accesstoken', 'resume', 'recover', 'upgrade'])

// API keys, JWTs, and Ably tokens (an app id, a dot and a long run of base64url).
const CREDENTIAL =
  /\b(?:[\w-]{1,64}\.[\w-]{1,64}(?::|%3A)[\w+/=-]{16,}|eyJ[\w-]+\.[\w-]+\.[\w-]+|[\w-]{1,64}\.[\w~-]{60,})/gi

/** Text from a server or the SDK, either of which may quote a credential in an error. */
export function redactText(text: string, secrets: Iterable<string> = []): string {
  let redacted = text
  for (const secret of secrets) redacted = redacted.replaceAll(secret, REMOVED)
  return redacted.replace(CREDENTIAL, REMOVED)
}

export function redactParams(params: JsonObject): JsonObject {
  return Object.fromEntries(
    Object.entries(params).map(([name, value]) => [name, SECRET_PARAMS.has(name.toLowerCase()) ? REMOVED : value]),
  )
}

export function removeConnectionKey(holder: unknown): void {
  if (isObject(holder) && holder.connectionKey !== undefined) holder.connectionKey = REMOVED
}

/** Removes, in place, every credential and connection key that the protocol puts in a frame. */
export function redactFrame(frame: JsonObject, secrets: Iterable<string> = []): void {
  removeConnectionKey(frame)
  removeConnectionKey(frame.connectionDetails)
  if (frame.auth !== undefined) frame.auth = { accessToken: REMOVED }
  if (isObject(frame.error) && typeof frame.error.message === 'string') {
    frame.error.message = redactText(frame.error.message, secrets)
  }
  const messages = frame[ITEM_FIELDS.message]
  if (Array.isArray(messages)) messages.forEach(removeConnectionKey)
}

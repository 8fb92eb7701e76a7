import type { Signed } from '../../shared/agents.ts'
import type { DecodeError } from '../../shared/records.ts'
import type { SeenRecord } from '../channel/observation.ts'
import { actionOf } from '../codec/item.ts'
import { asString, isObject, parseExact, type JsonObject } from '../codec/json.ts'
import { headersOf, timeOf } from '../query/record.ts'

export const objectAt = (holder: unknown, field: string): JsonObject =>
  isObject(holder) && isObject(holder[field]) ? holder[field] : {}

/** An id may have been sent as a number. */
export const asId = (value: unknown): string | undefined =>
  typeof value === 'number' || JSON.isRawJSON(value) ? JSON.stringify(value) : asString(value) || undefined

/** Text as it is; anything else as JSON. */
export const asText = (value: unknown): string => asString(value) ?? JSON.stringify(value) ?? ''

/** A string that holds a JSON object or array, as that value. */
export function unquoted(value: unknown): unknown {
  if (typeof value !== 'string' || !/^\s*[[{]/.test(value)) return value
  try {
    return parseExact(value).value
  } catch {
    return value
  }
}

/** A message, in the terms that the patterns look at. */
export class AgentMessage implements Signed {
  readonly ref: number
  readonly time: number | undefined
  readonly clientId: string | undefined
  readonly role: string | undefined
  /** `create`, `append`, `update`, `delete` or `summary`. */
  readonly action: string
  readonly serial: string | undefined
  /** TM2s1 */
  readonly version: string | undefined
  readonly headers: JsonObject
  readonly wire: JsonObject
  /** Empty for bytes, and for what could not be decoded. */
  readonly text: string
  readonly isJson: boolean
  readonly key: string | undefined
  readonly error: DecodeError | undefined
  /** An append need not repeat it. */
  name: string | undefined
  #fields: JsonObject | undefined

  constructor({ ref, at, item, decoded: { payload, key, error } }: SeenRecord) {
    const { wire } = item
    this.ref = ref
    this.wire = wire
    this.time = timeOf(item, at)
    this.clientId = asString(wire.clientId)
    this.role = isObject(wire.extras) ? asString(wire.extras.userClaim) : undefined
    this.action = actionOf(item).replace(/^\w+\./, '')
    this.name = asString(wire.name)
    this.serial = asString(wire.serial)
    this.version = isObject(wire.version) ? asString(wire.version.serial) : undefined
    this.headers = headersOf(item)
    this.text = payload && 'text' in payload ? payload.text : ''
    this.isJson = payload?.type === 'json'
    this.key = key
    this.error = error
  }

  /** The payload's fields, if it is an object or the text of one. */
  get fields(): JsonObject {
    if (this.#fields) return this.#fields
    const value = unquoted(this.text)
    return (this.#fields = isObject(value) ? value : {})
  }

  /** The same for a message that is delivered twice. */
  get identity(): string | undefined {
    return this.serial ?? asString(this.wire.id)
  }

  /** Names it when nothing better does. */
  get label(): string {
    return this.identity ?? `#${this.ref}`
  }

  get signed(): Signed {
    return { ref: this.ref, time: this.time, clientId: this.clientId, role: this.role }
  }

  header(name: string): string | undefined {
    return asId(this.headers[name])
  }

  /** From the headers, where Ably's guides put ids, or else from the payload. */
  idNamed(name: string): string | undefined {
    return this.header(name) ?? (this.isJson ? asId(this.fields[name]) : undefined)
  }

  /** The words of a payload that is text, or an object around some. */
  get words(): string {
    if (!this.isJson) return this.text
    const { text, token, content, message, prompt } = this.fields
    return asString(text ?? token ?? content ?? message ?? prompt) ?? this.text
  }
}

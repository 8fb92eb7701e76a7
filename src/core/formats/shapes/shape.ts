import type { Item } from '../../codec/item.ts'
import type { JsonObject } from '../../codec/json.ts'

/** One way in which a JSON or msgpack object can hold Ably messages. */
export interface Shape {
  /** What an operator would call a file of these. */
  name: string
  /** Undefined when the object has another shape. */
  read(value: JsonObject): Item[] | undefined
}

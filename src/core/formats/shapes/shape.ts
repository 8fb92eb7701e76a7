import type { Item } from '../../codec/item.ts'
import type { JsonObject } from '../../codec/json.ts'
import type { Document } from '../document.ts'
import type { FrameBody } from '../frame.ts'

/** Takes what a shape finds, in the input's order. */
export interface Findings {
  item(item: Item): void
  /** A frame of a connection that is being followed, with the time it crossed the socket. Its items are taken too. */
  frame(body: FrameBody, at: number): void
  /** Reads what is wrapped inside the object. Says whether any of it was of a known form. */
  inner(documents: Document[]): boolean
  problem(message: string): void
  /** Something that the operator should know, though nothing is damaged. */
  note(message: string): void
  /** For a form in which only the first record names the channel. */
  channel: string | undefined
}

/** One way in which a JSON or msgpack object can hold Ably messages. */
export interface Shape {
  /** What an operator would call a file of these. */
  name: string
  /** False, having reported nothing, when the object has another shape. */
  read(value: JsonObject, findings: Findings): boolean
}

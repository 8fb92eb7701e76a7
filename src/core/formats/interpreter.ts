import type { ReadProblem } from '../../shared/captures.ts'
import { MAX_WRAPPINGS } from '../../shared/limits.ts'
import type { Marker } from '../../shared/markers.ts'
import { Continuity } from '../channel/continuity.ts'
import { RebuiltMachines, type RebuiltChange } from '../channel/machines.ts'
import { DeltaChains } from '../codec/delta.ts'
import type { Item } from '../codec/item.ts'
import { asString, isObject } from '../codec/json.ts'
import type { Document } from './document.ts'
import { itemsOfFrame, type FrameBody } from './frame.ts'
import { removeConnectionKey } from './redact.ts'
import { SHAPES } from './shapes/index.ts'
import type { Findings } from './shapes/shape.ts'

/** Something that an input tells of, in the terms that a capture stores. */
export type ReadEvent = { at?: number | undefined } & (
  | { item: Item; note?: string | undefined }
  | { frame: FrameBody; itemCount: number }
  | { marker: Marker; channel: string | undefined }
  | RebuiltChange
)

export const itemsAmong = (events: ReadEvent[]): Item[] =>
  events.filter((event) => 'item' in event).map(({ item }) => item)

const MAX_NOTES = 20
const LAMBDA_LINE = /^(?:\S+\s+)*?(?:INIT_START|START|END|REPORT) R/
/** A code fence, or a shell's prompt come back. */
const DECORATION = /^(?:```\w*|\S*\s?\S*[$#%>])\s*$/

/** Turns an input's documents into events, remembering what it must between them. */
export class Interpreter implements Findings {
  channel: string | undefined
  readonly forms = new Set<string>()
  readonly notes = new Set<string>()
  events: ReadEvent[] = []
  problems: ReadProblem[] = []
  readonly #deltas = new DeltaChains()
  readonly #machines = new RebuiltMachines()
  readonly #continuity = new Continuity()
  #line: number | undefined
  #depth = 0
  /** In a log, other lines are expected. Anywhere else they may be what is left of a record. */
  #isLog = false

  take(document: Document): void {
    this.#line = document.line
    if ('prose' in document) {
      this.#isLog ||= LAMBDA_LINE.test(document.prose.slice(0, 200))
      if (this.forms.size > 0 && !this.#isLog && !DECORATION.test(document.prose))
        this.problem('The line is not a JSON record.')
    } else if (this.#read(document)) {
      this.#isLog ||= 'logged' in document && document.logged === true
    } else if ('value' in document && !document.logged && !this.#isLog) {
      this.problem('The object is not an Ably message: it has no `data` field and no envelope.')
    }
  }

  inner(documents: Document[]): boolean {
    if (this.#depth >= MAX_WRAPPINGS) return false
    this.#depth++
    const known = documents.filter((document) => this.#read(document))
    this.#depth--
    return known.length > 0
  }

  item(item: Item, at?: number): void {
    removeConnectionKey(item.wire)
    this.#deltas.expand(item)
    this.events.push({ item, at })
  }

  frame(body: FrameBody, at: number): void {
    const { frame, direction } = body
    const items = frame ? itemsOfFrame(frame) : []
    if (body.socket) this.#continuity.socketOpening()
    if (frame && direction === 'out') this.#continuity.sent(frame)
    const marker = frame && direction === 'in' ? this.#continuity.received(frame, items, at) : undefined

    this.events.push({ frame: body, itemCount: items.length, at })
    for (const item of items) this.item(direction === 'out' ? { ...item, origin: 'sent' } : item, at)
    if (marker) this.events.push({ marker, channel: asString(frame?.channel), at })
    for (const change of this.#machines.follow(body)) this.events.push({ ...change, at })
  }

  problem(message: string): void {
    this.problems.push({ ...(this.#line && { line: this.#line }), message })
  }

  note(message: string): void {
    if (this.notes.size < MAX_NOTES) this.notes.add(message)
  }

  /** Whether the document was of a known form. Damage counts, having been reported. */
  #read(document: Document): boolean {
    if ('prose' in document) return false
    if ('damage' in document) {
      this.problem(document.damage)
    } else if ('items' in document) {
      this.forms.add(document.form)
      if (document.note) this.note(document.note)
      for (const item of document.items) this.item(item)
    } else {
      const { value, logged } = document
      // Among an application's own log lines, an object with a name and an id is not enough to be a message.
      const doubtful = logged && isObject(value) && !('data' in value)
      const shape = isObject(value)
        ? SHAPES.find((candidate, index) => !(doubtful && index === SHAPES.length - 1) && candidate.read(value, this))
        : undefined
      if (!shape) return false
      this.forms.add(shape.name)
    }
    return true
  }
}

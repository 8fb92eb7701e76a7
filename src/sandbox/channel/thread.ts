import { Refusal } from '../errors.ts'
import type { Annotation } from '../wire/annotation.ts'
import type { Content, Stamp } from '../wire/content.ts'
import { MessageAction, type ChangeNote, type Draft, type Message } from '../wire/message.ts'
import type { Payload } from '../wire/payload.ts'
import { Tally } from './summary.ts'

/** A message and all that has happened to it since. */
export class Thread {
  /** The original, and each update and deletion. Appends are not kept as versions. */
  readonly versions: Message[]
  readonly annotations: Annotation[] = []
  readonly #tallies = new Map<string, Tally>()
  #latest: Message

  constructor(original: Message) {
    this.versions = [original]
    this.#latest = original
  }

  /** The whole message as it stands, which is what history and rewind show. */
  get latest(): Message {
    return this.#latest
  }

  /** The content that `change` would leave: what it supplies replaces what was there, but appended data joins it. */
  contentAfter(change: Draft): Content {
    const latest = this.#latest
    const { data, encoding } =
      change.data === undefined ? latest : change.action === MessageAction.APPEND ? join(latest, change) : change
    return { name: change.name ?? latest.name, extras: change.extras ?? latest.extras, data, encoding }
  }

  /** Makes a new version, and returns what tells a subscriber of it: for an append, only the data that is new. */
  change(change: Draft, note: ChangeNote, { id, serial, timestamp }: Stamp): Message {
    const action = change.action === MessageAction.DELETE ? MessageAction.DELETE : MessageAction.UPDATE
    const version = { ...note, serial, timestamp }
    const latest = (this.#latest = { ...this.#latest, ...this.contentAfter(change), action, id, version })
    if (change.action === MessageAction.APPEND) {
      return { ...latest, action: change.action, data: change.data, encoding: change.encoding, summary: undefined }
    }
    this.versions.push(latest)
    return latest
  }

  annotate(annotation: Annotation): void {
    const { type, method } = annotation
    const tally = this.#tallies.get(type) ?? new Tally(method)
    this.#tallies.set(type, tally)
    tally.add(annotation)
    this.annotations.push(annotation)
    this.#latest = { ...this.#latest, summary: { ...this.#latest.summary, [type]: tally.summarise() } }
  }
}

function join({ data: head, encoding }: Payload, addition: Payload): Payload {
  const tail = addition.data
  if (head === undefined) return addition
  if (typeof head === 'string' && typeof tail === 'string') return { data: head + tail, encoding }
  if (head instanceof Uint8Array && tail instanceof Uint8Array) {
    return { data: new Uint8Array(Buffer.concat([head, tail])), encoding }
  }
  throw new Refusal('invalidMessage', 'Text can only be appended to text, and bytes to bytes')
}

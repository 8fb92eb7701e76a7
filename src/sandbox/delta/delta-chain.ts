import type { Item } from '../wire/item.ts'
import type { Message } from '../wire/message.ts'
import { withStep } from '../wire/payload.ts'
import { encodeVcdiff } from './vcdiff.ts'

/** Turns each message of one attachment into its difference from the one before (RTL19, RTL20). */
export class DeltaChain {
  #base: { id: string; bytes: Uint8Array } | undefined
  #fault: 'skip-next' | 'skipped' | undefined

  /** The client may have lost the base, so the next message goes whole. */
  restart(): void {
    this.#base = undefined
  }

  /** Loses the next message on its way, so that the one after names a base that the client lacks. */
  skipNext(): void {
    this.#fault = 'skip-next'
  }

  /** What to send in place of `items`. */
  encode(items: Item[]): Item[] {
    return items.flatMap((item): Item | [] => (item.kind === 'message' ? (this.#link(item) ?? []) : item))
  }

  #link(message: Message): Message | undefined {
    const [base, fault] = [this.#base, this.#fault]
    const bytes = bytesOf(message)
    this.#base = bytes && { id: message.id, bytes }
    this.#fault = fault === 'skip-next' ? 'skipped' : undefined
    if (fault === 'skip-next') return undefined
    if (!base || !bytes) return message

    const data = encodeVcdiff(base.bytes, bytes)
    if (data.length >= bytes.length && fault !== 'skipped') return message
    const steps = typeof message.data === 'string' ? 'utf-8/vcdiff' : 'vcdiff'
    const extras = { ...message.extras, delta: { from: base.id, format: 'vcdiff' } }
    return { ...message, data, encoding: withStep(message.encoding, steps), extras }
  }
}

/** The bytes that a client keeps as its base, unless clients could disagree on them. */
function bytesOf({ data, encoding }: Message): Uint8Array | undefined {
  if (typeof data !== 'string') return data
  return data.isWellFormed() && !encoding?.endsWith('base64') ? Buffer.from(data) : undefined
}

import type { ErrorInfo } from '../errors.ts'
import { Queue } from '../queue.ts'

/** How a publish ended: the content of its ACK or NACK. */
export type Receipt = { serials: string[] } | { error: ErrorInfo }

const weigh = (receipt: Receipt) => ('serials' in receipt ? Math.max(1, receipt.serials.length) : 1)

/**
 * A connection's latest answers. After a drop the client sends again whatever it saw no answer to, and the service
 * must answer again without publishing again (RTN19a).
 */
export class Receipts {
  readonly #maxSerials: number
  readonly #receipts = new Map<number, Receipt>()
  readonly #order = new Queue<{ msgSerial: number; weight: number }>()
  #weight = 0
  #latest = -1

  constructor(maxSerials: number) {
    this.#maxSerials = maxSerials
  }

  /** Calls `perform` unless `msgSerial` has been seen. Returns undefined if it has, but its receipt is forgotten. */
  once(msgSerial: number, perform: () => Receipt): Receipt | undefined {
    if (msgSerial <= this.#latest) return this.#receipts.get(msgSerial)
    this.#latest = msgSerial
    const receipt = perform()
    this.#keep(msgSerial, receipt)
    return receipt
  }

  #keep(msgSerial: number, receipt: Receipt): void {
    const weight = weigh(receipt)
    this.#receipts.set(msgSerial, receipt)
    this.#order.push({ msgSerial, weight })
    this.#weight += weight
    for (let oldest = this.#order.at(0); oldest && this.#weight > this.#maxSerials; oldest = this.#order.at(0)) {
      this.#order.drop(1)
      this.#receipts.delete(oldest.msgSerial)
      this.#weight -= oldest.weight
    }
  }
}

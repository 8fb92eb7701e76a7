import { randomId } from '../ids.ts'

const TIME_DIGITS = 14
const POSITION_DIGITS = 12
const POSITION = new RegExp(`^\\d{${POSITION_DIGITS}}$`)

/**
 * Names the positions in one channel's log. A channel that is released and opened again starts a new series, so an
 * old serial is never mistaken for a new one. Serials sort as text in the order of publication.
 */
export class SerialSeries {
  readonly #prefix = `${String(Date.now()).padStart(TIME_DIGITS, '0')}@${randomId(8)}:`

  serialAt(position: number): string {
    return this.#prefix + String(position).padStart(POSITION_DIGITS, '0')
  }

  /** Undefined for a serial that is not of this series. */
  positionOf(serial: string): number | undefined {
    const digits = serial.slice(this.#prefix.length)
    return serial.startsWith(this.#prefix) && POSITION.test(digits) ? Number(digits) : undefined
  }
}

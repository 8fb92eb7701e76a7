import { actionOf } from '../codec/item.ts'
import { asNumber, asString } from '../codec/json.ts'
import type { Observation, Observer } from './observation.ts'

/** Records whose times do not tell their order are taken as they come, after this many. */
const MAX_UNDECIDED = 1000

/** Feeds a model oldest first, even from history that was saved newest first, which alone is held whole. */
export class Chronological<Model extends Observer> implements Observer {
  readonly #create: () => Model
  #model: Model | undefined
  #held: Observation[] | undefined = []
  #last: { time: number; serial: string } | undefined
  #backwards = false

  constructor(create: () => Model) {
    this.#create = create
  }

  get model(): Model {
    if (this.#model) return this.#model
    const model = (this.#model = this.#create())
    for (const observation of (this.#backwards ? this.#held?.toReversed() : this.#held) ?? [])
      model.observe(observation)
    return model
  }

  observe(observation: Observation): void {
    if (!this.#held) return this.model.observe(observation)
    this.#held.push(observation)
    this.#model = undefined
    if (!this.#runsForwards(observation) && (this.#backwards || this.#held.length < MAX_UNDECIDED)) return
    this.#backwards = false
    this.#model = this.model
    this.#held = undefined
  }

  #runsForwards(observation: Observation): boolean {
    // Only a recording has times of arrival, frames or appends.
    if (!('item' in observation) || observation.at !== undefined) return true
    const { item } = observation
    const time = asNumber(item.wire.timestamp)
    if (actionOf(item) === 'message.append') return true
    if (time === undefined) return false
    const [last, serial] = [this.#last, asString(item.wire.serial) ?? '']
    this.#last = { time, serial }
    if (!last) return false
    const step = time - last.time || Number(serial > last.serial) - Number(serial < last.serial)
    this.#backwards ||= step < 0
    return step > 0
  }
}

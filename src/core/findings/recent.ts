/** A map that holds at least its latest `size` entries, and at most twice that. It does no work to forget. */
export class Recent<Value> {
  readonly #size: number
  #young = new Map<string, Value>()
  #old = new Map<string, Value>()

  constructor(size: number) {
    this.#size = size
  }

  get(key: string): Value | undefined {
    return this.#young.get(key) ?? this.#old.get(key)
  }

  set(key: string, value: Value): void {
    if (this.#young.set(key, value).size < this.#size) return
    this.#old = this.#young
    this.#young = new Map()
  }
}

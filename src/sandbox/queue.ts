/** First in, first out, with access by index. `Array.prototype.shift` would copy a long array on every call. */
export class Queue<T> {
  #items: (T | undefined)[] = []
  #start = 0

  get length(): number {
    return this.#items.length - this.#start
  }

  at(index: number): T | undefined {
    return this.#items[this.#start + index]
  }

  push(item: T): void {
    this.#items.push(item)
  }

  drop(count: number): void {
    const end = Math.min(this.#start + count, this.#items.length)
    this.#items.fill(undefined, this.#start, end)
    this.#start = end
    if (this.#start > this.length) {
      this.#items = this.#items.slice(this.#start)
      this.#start = 0
    }
  }
}

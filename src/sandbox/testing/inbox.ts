/** Collects things as they arrive, for a test to await in order. */
export class Inbox<T> {
  readonly #items: T[] = []
  #wake = () => {}

  push(item: T): void {
    this.#items.push(item)
    this.#wake()
  }

  async take(count: number): Promise<T[]> {
    while (this.#items.length < count) await new Promise<void>((resolve) => (this.#wake = resolve))
    return this.#items.splice(0, count)
  }

  async next(): Promise<T> {
    return (await this.take(1))[0]!
  }

  /** Everything up to and including the first item that `isLast`. */
  async takeThrough(isLast: (item: T) => boolean): Promise<T[]> {
    const taken = [await this.next()]
    while (!isLast(taken.at(-1)!)) taken.push(await this.next())
    return taken
  }
}

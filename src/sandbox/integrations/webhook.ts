import { setTimeout as wait } from 'node:timers/promises'
import type { RuleDraft } from '../../shared/control.ts'
import type { ApiKey } from '../auth/api-key.ts'
import { bare, batched, enveloped, type AppEvent, type Delivery, type Sender } from './events.ts'

const MAX_QUEUED = 10_000
const MAX_BATCH = 1000
const BATCH_INTERVAL = 1000
const TIMEOUT = 15_000
/** Ably's waits before it tries a single request again. A batch is tried for five minutes. */
const SINGLE_RETRIES = [4000, 20_000]
const BATCH_RETRIES = Array.from({ length: 14 }, (_, attempt) => Math.min(60_000, 1000 * Math.SQRT2 ** (attempt + 1)))

export type HttpRule = Extract<RuleDraft, { ruleType: 'http' }>

/** Sends one rule's events, in order and one request at a time. */
export class Webhook {
  rule: HttpRule
  readonly #ids: Omit<Sender, 'format'>
  readonly #findKey: (id: string) => ApiKey | undefined
  readonly #queue: AppEvent[] = []
  readonly #stopped = new AbortController()
  #sending = false
  #serial = 0

  constructor(rule: HttpRule, ids: Omit<Sender, 'format'>, findKey: (id: string) => ApiKey | undefined) {
    this.rule = rule
    this.#ids = ids
    this.#findKey = findKey
  }

  add(event: AppEvent): void {
    if (this.#queue.length < MAX_QUEUED) this.#queue.push(event)
    if (this.#sending) return
    this.#sending = true
    // Only stopping can make it fail.
    this.#drain().catch(() => {})
  }

  stop(): void {
    this.#stopped.abort()
  }

  async #drain(): Promise<void> {
    while (this.#queue.length > 0) {
      const { requestMode, target } = this.rule
      const sender = { ...this.#ids, format: target.format }
      const events = this.#queue.splice(0, requestMode === 'batch' ? MAX_BATCH : 1)
      if (requestMode === 'batch') {
        await this.#deliver(batched(events, this.#serial, sender), BATCH_RETRIES)
        this.#serial += events.length
        await this.#wait(BATCH_INTERVAL)
        continue
      }
      const deliveries = events.flatMap((event) =>
        target.enveloped || !('items' in event)
          ? enveloped(event, sender)
          : event.items.map((item) => bare(event, item, sender)),
      )
      for (const delivery of deliveries) await this.#deliver(delivery, SINGLE_RETRIES)
    }
    this.#sending = false
  }

  async #deliver(delivery: Delivery, retries: number[]): Promise<void> {
    for (const delay of retries) {
      if (await this.#post(delivery)) return
      await this.#wait(delay)
    }
    await this.#post(delivery)
  }

  /** False if it is worth another try. */
  async #post({ body, headers: own }: Delivery): Promise<boolean> {
    const { url, signingKeyId, headers: added = [] } = this.rule.target
    const key = signingKeyId === null ? undefined : this.#findKey(signingKeyId)
    const all = {
      ...Object.fromEntries(added.map(({ name, value }) => [name, value])),
      ...own,
      'x-ably-version': '1.2',
      'x-ably-key': key?.name,
      'x-ably-signature': key?.sign(body),
    }
    // A header is bytes on one line.
    const headers = Object.entries(all).flatMap(([name, value]): [string, string][] =>
      value === undefined ? [] : [[name, Buffer.from(value.replace(/\p{Cc}/gu, ' ')).toString('latin1')]],
    )
    const attempt = new AbortController()
    const abort = (): void => attempt.abort()
    const timer = setTimeout(abort, TIMEOUT)
    this.#stopped.signal.addEventListener('abort', abort)
    try {
      // A redirect could lead off this machine.
      const response = await fetch(url, {
        method: 'POST',
        headers,
        body: new Uint8Array(body),
        redirect: 'manual',
        signal: attempt.signal,
      })
      await response.body?.cancel()
      return response.status < 500
    } catch {
      return false
    } finally {
      clearTimeout(timer)
      this.#stopped.signal.removeEventListener('abort', abort)
      this.#stopped.signal.throwIfAborted()
    }
  }

  #wait(ms: number): Promise<void> {
    return wait(ms, undefined, { signal: this.#stopped.signal })
  }
}

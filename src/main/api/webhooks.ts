import type { Item } from '../../core/codec/item.ts'
import type { ApiEvent } from '../../shared/api.ts'
import { ScopeError } from '../../shared/errors.ts'
import type { ReceiverStatus, Signature } from '../../shared/webhooks.ts'
import { entryOfItem } from '../capture/entry.ts'
import type { CaptureLibrary } from '../capture/library.ts'
import { startReceiver, type Receiver } from '../integrations/receiver.ts'
import { mayBeNamed, storedSigningKeys } from '../integrations/signing-keys.ts'
import type { KeyStore } from '../keys/key-store.ts'
import type { Sessions } from '../realtime/sessions.ts'

interface Surroundings {
  library: CaptureLibrary
  keys: KeyStore
  sessions: Sessions
  emit(event: ApiEvent): void
}

/** The console's one webhook receiver, and the capture that it fills. */
export class Webhooks {
  status: ReceiverStatus | undefined
  readonly #context: Surroundings
  #receiver: Promise<Receiver> | undefined

  constructor(context: Surroundings) {
    this.#context = context
  }

  isRecording(capture: string): boolean {
    return this.status?.url !== undefined && this.status.capture === capture
  }

  async start(port: number): Promise<ReceiverStatus> {
    if (this.#receiver) throw new ScopeError('in-use', 'The receiver is running already.')
    const status: ReceiverStatus = {
      capture: '',
      deliveries: { valid: 0, invalid: 0, unsigned: 0, unchecked: 0 },
      refused: 0,
    }
    this.#receiver = this.#open(port, status)
    try {
      status.url = (await this.#receiver).url
    } catch (error) {
      this.#receiver = undefined
      if (status.capture) await this.#context.library.remove(status.capture)
      throw error
    }
    this.status = status
    this.#announce()
    return status
  }

  async stop(): Promise<void> {
    const receiver = await this.#receiver?.catch(() => undefined)
    this.#receiver = undefined
    if (!receiver || !this.status) return
    await receiver.close()
    this.status.url = undefined
    await this.#context.library.release(this.status.capture)
    this.#announce()
  }

  async #open(port: number, status: ReceiverStatus): Promise<Receiver> {
    const { library, keys, sessions, emit } = this.#context
    const { id, capture } = await library.create({ name: 'Webhooks', source: 'import', createdAt: Date.now() })
    status.capture = id
    const stored = storedSigningKeys(keys)
    return startReceiver({
      port,
      async keysFor(given) {
        const demoKey = sessions.demo?.key ?? ''
        return given && mayBeNamed(demoKey.replace(/:.*/, ''), given) ? [demoKey] : stored(given)
      },
      async store(items: Item[], signature: Signature) {
        const at = Date.now()
        await capture.call(
          'append',
          items.map((item) => entryOfItem(item, at)),
        )
        status.deliveries[signature]++
        emit({ type: 'grew', capture: id })
      },
      refused(reason) {
        status.refused++
        status.lastRefusal = reason
        emit({ type: 'receiver' })
      },
    })
  }

  #announce(): void {
    for (const type of ['receiver', 'captures'] as const) this.#context.emit({ type })
  }
}

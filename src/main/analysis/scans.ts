import { LRUCache } from 'lru-cache'
import type { Keyring } from '../../core/codec/keyring.ts'
import type { CaptureMeta } from '../../shared/captures.ts'
import type { ApiEvent } from '../../shared/api.ts'
import type { Capture } from '../capture/capture-host.ts'
import type { CaptureLibrary } from '../capture/library.ts'
import type { Selection } from '../capture/selection.ts'
import { Scan, type Consumer } from './scan.ts'

const REMEMBERED = 16

/** The latest few scans, by the question that each answers. One starts afresh when the keys change. */
export class Scans {
  readonly #library: CaptureLibrary
  readonly #keyringFor: (meta: CaptureMeta) => Promise<Keyring>
  readonly #emit: (event: ApiEvent) => void
  readonly #urgent = new Set<Promise<void>>()
  readonly #scans = new LRUCache<string, { capture: Capture; keyring: Keyring; scan: Scan<Consumer> }>({
    max: REMEMBERED,
  })

  constructor(
    library: CaptureLibrary,
    keyringFor: (meta: CaptureMeta) => Promise<Keyring>,
    emit: (event: ApiEvent) => void,
  ) {
    this.#library = library
    this.#keyringFor = keyringFor
    this.#emit = emit
  }

  /** A scan's consumer as it stands, without setting it going. */
  peek<Kind extends Consumer>(id: string, selection: Selection, question: unknown): Kind | undefined {
    return this.#scans.peek(JSON.stringify([id, selection, question]))?.scan.consumer as Kind | undefined
  }

  /** `question` must hold everything that `create` depends on, the kind of consumer included. */
  async of<Kind extends Consumer>(
    id: string,
    selection: Selection,
    question: unknown,
    create: (meta: CaptureMeta) => Kind,
  ): Promise<Scan<Kind>> {
    const capture = await this.#library.get(id)
    const keyring = await this.#keyringFor(capture.meta)
    const name = JSON.stringify([id, selection, question])
    let known = this.#scans.get(name)
    if (known?.capture !== capture || known.keyring !== keyring) {
      const advanced = (reshaped: boolean): void => this.#emit({ type: 'scanned', capture: id, reshaped })
      known = {
        capture,
        keyring,
        scan: new Scan({
          capture,
          keyring,
          selection,
          create: () => create(capture.meta),
          advanced,
          urgent: this.#urgent,
        }),
      }
      this.#scans.set(name, known)
    }
    return (known.scan as Scan<Kind>).catchUp()
  }
}

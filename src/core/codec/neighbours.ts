import { CONVINCING_PADDING, type Decoded } from './decode.ts'
import type { Item } from './item.ts'
import type { Keyring } from './keyring.ts'
import { decodeEach } from './text-batch.ts'

/** How many messages on each side have a say. */
const NEIGHBOURS = 4

const isEncrypted = ({ key, error }: Decoded): boolean => key !== undefined || error?.code === 'wrong-key'

/** A publisher keeps its key from one message to the next. Two publishers on a channel may well differ. */
const publisherOf = ({ channel, wire }: Item): string => JSON.stringify([channel, wire.connectionId ?? wire.clientId])

/** How far, in bytes of valid padding, a result speaks for its key. */
const weightOf = (decoded: Decoded): number => (decoded.error ? 0 : (decoded.weakPadding ?? CONVINCING_PADDING))

function judge(decoded: Decoded, sides: Decoded[][], everFits: Set<string | undefined>): Decoded {
  if (decoded.error) return decoded
  const agreeing = sides.map((side) => {
    const end = side.findIndex(({ key }) => key !== decoded.key)
    return end < 0 ? side : side.slice(0, end)
  })
  // Both sides must agree, or this could be the first message under a key that we lack.
  const enclosed = sides.every((side, index) => side.length === 0 || agreeing[index]?.length)
  if (enclosed && [decoded, ...agreeing.flat()].reduce((sum, each) => sum + weightOf(each), 0) >= CONVINCING_PADDING) {
    return { ...decoded, unverified: undefined }
  }
  const others = sides.flat()
  if (
    everFits.has(decoded.key) ||
    others.length < 2 ||
    others.filter(({ key }) => key === decoded.key).length * 2 >= others.length
  )
    return decoded
  const message = `Unable to decrypt; key \`${decoded.key}\` leaves valid padding here, as one wrong key in 256 does, but does not fit the messages around it.`
  return { undone: decoded.undone.slice(0, -1), error: { code: 'wrong-key', message } }
}

/** Decodes messages that are in order, letting each one's neighbours confirm or refute a key that it alone cannot. */
export function decodeAll(items: readonly Item[], keyring: Keyring): Decoded[] {
  const all = decodeEach(items, keyring)
  if (!all.some((decoded) => !decoded.error && decoded.weakPadding)) return all

  const everFits = new Set(all.filter((decoded) => weightOf(decoded) >= CONVINCING_PADDING).map(({ key }) => key))
  const encrypted = items.flatMap((item, index) => {
    const decoded = all[index]
    return decoded && isEncrypted(decoded) ? { item, index, decoded } : []
  })
  for (const run of Map.groupBy(encrypted, ({ item }) => publisherOf(item)).values()) {
    for (const [position, { item, index, decoded }] of run.entries()) {
      if (decoded.error || !decoded.weakPadding) continue
      const sides = [
        run.slice(Math.max(0, position - NEIGHBOURS), position).reverse(),
        run.slice(position + 1, position + 1 + NEIGHBOURS),
      ]
      // The same ciphertext again is the same evidence again.
      const distinct = sides.map((side) =>
        side.filter((other) => String(other.item.wire.data) !== String(item.wire.data)).map((other) => other.decoded),
      )
      all[index] = judge(decoded, distinct, everFits)
    }
  }
  return all
}

/** `decodeAll` for messages that come in batches: the end of one batch speaks for the start of the next. */
export class BatchDecoder {
  readonly #keyring: Keyring
  #recent: readonly Item[] = []

  constructor(keyring: Keyring) {
    this.#keyring = keyring
  }

  decode(items: readonly Item[]): { item: Item; decoded: Decoded }[] {
    // Only encrypted bytes can be in doubt, so other traffic is not decoded twice.
    const mayNeedContext = items.some(
      ({ wire }) => typeof wire.encoding === 'string' && wire.encoding.startsWith('cipher'),
    )
    const context = mayNeedContext ? this.#recent : []
    const all = decodeAll(context.concat(items), this.#keyring)
    this.#recent = [...this.#recent, ...items.slice(-NEIGHBOURS * 2)].slice(-NEIGHBOURS * 2)
    return items.map((item, index) => ({ item, decoded: all[context.length + index] as Decoded }))
  }
}

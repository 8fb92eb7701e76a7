import { BLOCK_BYTES, paddingAt, type CipherKey } from './cipher-key.ts'
import { decode, type Decoded, type UndoneStep } from './decode.ts'
import { isJson } from './is-json.ts'
import type { Item } from './item.ts'
import { Keyring } from './keyring.ts'
import type { Payload } from './payload.ts'

interface Usual {
  type: 'json' | 'text'
  bits: number
  base64: boolean
}

/** The encodings that an SDK gives encrypted JSON and text. */
const USUAL = new Map<unknown, Usual>(
  [128, 256].flatMap((bits) =>
    (['json', 'text'] as const).flatMap((type) =>
      [true, false].map(
        (base64) =>
          [
            `${type === 'json' ? 'json/' : ''}utf-8/cipher+aes-${bits}-cbc${base64 ? '/base64' : ''}`,
            { type, bits, base64 },
          ] as const,
      ),
    ),
  ),
)

export interface Opened {
  type: Usual['type']
  text: string
  key: CipherKey
}

interface Run {
  bytes: number
  members: { index: number; data: string | Uint8Array; length: number; type: Usual['type'] }[]
}

const SCRATCH_BYTES = 1024 * 1024
const scratch = Buffer.allocUnsafeSlow(SCRATCH_BYTES)

function lengthOf(data: unknown, { base64 }: Usual): number {
  if (!base64) return data instanceof Uint8Array ? data.length : 0
  return typeof data === 'string' ? (data.length / 4) * 3 - (data.endsWith('==') ? 2 : data.endsWith('=') ? 1 : 0) : 0
}

function openRun(key: CipherKey, { bytes, members }: Run, opened: (Opened | undefined)[]): void {
  const joined = bytes <= SCRATCH_BYTES ? scratch : Buffer.allocUnsafe(bytes)
  let end = 0
  for (const member of members) {
    const { data, length } = member
    if (typeof data !== 'string') joined.set(data, end)
    // Node passes over what is not base64, and then writes less.
    else if (joined.write(data, end, length, 'base64') !== length) member.index = -1
    end += length
  }
  const blocks = key.decryptBlocks(joined.subarray(0, end))
  end = 0
  for (const { index, length, type } of members) {
    const padding = paddingAt(blocks, (end += length))
    if (index < 0 || padding === 0) continue
    const text = blocks.toString('utf8', end - length + BLOCK_BYTES, end - padding)
    if (!text.includes('\ufffd')) opened[index] = { type, text, key }
  }
}

/**
 * Decrypts the usual messages of a batch with one call for each key, which costs far less than one for each message.
 * It leaves a hole for any message that needs `decode`'s care: another key, bytes, a change, or damage.
 */
export function openTexts(items: readonly Pick<Item, 'channel' | 'wire'>[], keyring: Keyring): (Opened | undefined)[] {
  const opened = Array.from<Opened | undefined>({ length: items.length })
  const runs = new Map<CipherKey, Run>()
  let last:
    { channel: string | undefined; encoding: unknown; usual: Usual | undefined; key: CipherKey | undefined } | undefined
  for (const [index, { channel, wire }] of items.entries()) {
    const { data, encoding, action } = wire
    if (!last || last.channel !== channel || last.encoding !== encoding) {
      const usual = USUAL.get(encoding)
      last = { channel, encoding, usual, key: usual && keyring.candidates(channel, usual.bits)[0] }
    }
    const { usual, key } = last
    if (!usual || !key || action) continue
    const length = lengthOf(data, usual)
    if (length < 2 * BLOCK_BYTES || length % BLOCK_BYTES !== 0) continue
    const run = runs.get(key) ?? { bytes: 0, members: [] }
    if (run.bytes === 0) runs.set(key, run)
    run.bytes += length
    run.members.push({ index, data: data as string | Uint8Array, length, type: usual.type })
  }
  for (const [key, run] of runs) openRun(key, run, opened)
  return opened
}

/** Few ever look at a message's steps, so they are undone again for those who do. */
class OpenedText {
  readonly payload: Payload
  readonly key: string
  readonly #item: Item
  readonly #cipher: CipherKey

  constructor(item: Item, { type, text, key }: Opened) {
    this.payload = { type, text }
    this.key = key.name
    this.#item = item
    this.#cipher = key
  }

  get undone(): UndoneStep[] {
    return decode(this.#item, new Keyring([this.#cipher])).undone
  }
}

/** What `decode` gives for each item. */
export function decodeEach(items: readonly Item[], keyring: Keyring): Decoded[] {
  const opened = openTexts(items, keyring)
  return items.map((item, index) => {
    const text = opened[index]
    return text && (text.type === 'text' || isJson(text.text)) ? new OpenedText(item, text) : decode(item, keyring)
  })
}

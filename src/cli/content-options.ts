import { Option, type Command } from 'commander'
import type { CipherKey } from '../core/codec/cipher-key.ts'
import { parsePayload } from '../core/codec/encode.ts'
import type { Payload } from '../core/codec/payload.ts'
import { decodeText } from '../core/formats/text.ts'
import { keyForPublishing } from '../shared/channel-pattern.ts'
import { ScopeError } from '../shared/errors.ts'
import { MAX_UPLOAD_BYTES } from '../shared/limits.ts'
import { givenKeys, withCipherOptions, type CipherOptions } from './cipher-options.ts'
import { readSmall } from './prompt.ts'
import { loadStores } from './stores.ts'

export interface ContentOptions extends CipherOptions {
  type?: 'json' | 'text' | 'binary'
}

export function withContentOptions(command: Command): Command {
  const type = new Option(
    '--type <type>',
    'binary is base64 in an argument and raw bytes on standard input (default: json for what starts with { or [, else text)',
  )
  return withCipherOptions(command.addOption(type.choices(['json', 'text', 'binary'])))
}

/** The payload in `data`, or on standard input when that is `-` or absent. */
export async function payloadFrom(data: string | undefined, { type }: ContentOptions): Promise<Payload> {
  let text = data
  if (text === undefined || text === '-') {
    const bytes =
      process.stdin.isTTY && text === undefined
        ? undefined
        : await readSmall(process.stdin, 'Standard input', MAX_UPLOAD_BYTES)
    if (!bytes?.length) return { type: 'none' }
    if (type === 'binary') return { type, bytes }
    // The line break that `echo` and editors add is not part of the message.
    text = decodeText(bytes).replace(/\r?\n$/, '')
  }
  const guessed = /^\s*[[{]/.test(text) ? 'json' : 'text'
  try {
    return parsePayload(type ?? guessed, text)
  } catch (error) {
    throw error instanceof ScopeError && !type
      ? new ScopeError('invalid', `${error.message} To send it as text, add --type text.`)
      : error
  }
}

/** The key that the options give or, failing that, the stored one whose patterns name the channels; with no channel, the only one. */
export async function keyToEncryptWith(options: CipherOptions, channels: string[]): Promise<CipherKey | undefined> {
  const given = await givenKeys(options, 'encrypt')
  if (given.length > 1) throw new ScopeError('invalid', 'A message is encrypted with one key. Give only one.')
  if (given[0]) return given[0]
  const { keys } = await loadStores()
  const stored = await keys.list()
  const ciphers = stored.filter(({ kind }) => kind === 'cipher')
  if (channels.length === 0) return ciphers[0] && ciphers.length === 1 ? keys.cipherKey(ciphers[0].id) : undefined
  const [id, ...others] = new Set(channels.map((channel) => keyForPublishing(stored, channel)?.id))
  if (others.length > 0)
    throw new ScopeError('invalid', 'These channels do not share a key. Publish to them one by one, or give --key.')
  return id === undefined ? undefined : keys.cipherKey(id)
}

import { createReadStream } from 'node:fs'
import { basename } from 'node:path'
import { Option, type Command } from 'commander'
import { CipherKey } from '../core/codec/cipher-key.ts'
import { keyReadings, TWO_READINGS } from '../core/codec/key-text.ts'
import { Keyring } from '../core/codec/keyring.ts'
import { fileError } from '../main/storage/file-errors.ts'
import { ScopeError } from '../shared/errors.ts'
import type { KeyFormat } from '../shared/keys.ts'
import { collect } from './arguments.ts'
import { warn } from './output.ts'
import { readSmall } from './prompt.ts'
import { loadStores } from './stores.ts'

export interface CipherOptions {
  key?: string[]
  keyFile?: string[]
  keyFormat?: KeyFormat
}

const KEY_VARIABLE = 'CHANNELSCOPE_CIPHER_KEY'

export const keyFormatOption = (): Option =>
  new Option('--key-format <format>', 'how a key is spelled: text is base64 or hex, raw is its very bytes').choices([
    'text',
    'raw',
  ])

export function withCipherOptions(command: Command): Command {
  return command
    .option('--key <name>', 'use this stored key, whatever its channel patterns (repeatable)', collect)
    .option('--key-file <path>', 'use the key in this file (repeatable)', collect)
    .addOption(keyFormatOption())
}

function keysFrom(source: string, name: string, content: Buffer | string, format: KeyFormat | undefined): CipherKey[] {
  try {
    return keyReadings(content, format).map(({ bytes, nonceBytes }) => new CipherKey(name, bytes, [], nonceBytes))
  } catch (error) {
    throw error instanceof ScopeError ? new ScopeError(error.code, `${source}: ${error.message}`) : error
  }
}

export function readKeyFile(path: string): Promise<Buffer> {
  return readSmall(createReadStream(path), path).catch((error: unknown) => {
    throw fileError('read', path, error)
  })
}

/** The keys that the options name, else the one in the environment, else none. */
export async function givenKeys(
  { key = [], keyFile = [], keyFormat }: CipherOptions,
  use: 'decrypt' | 'encrypt',
): Promise<CipherKey[]> {
  const keys: CipherKey[] = []
  for (const name of key) keys.push(await (await loadStores()).keys.cipherKey(name))
  for (const path of keyFile) {
    const readings = keysFrom(path, basename(path), await readKeyFile(path), keyFormat)
    if (readings.length > 1 && use === 'encrypt')
      throw new ScopeError('ambiguous', `${path}: ${TWO_READINGS} Say which, with --key-format text or raw.`)
    if (readings.length > 1) warn(`${path}: ${TWO_READINGS} Each message is tried with the one of its own length.`)
    keys.push(...readings)
  }
  const text = process.env[KEY_VARIABLE]
  return keys.length === 0 && text ? keysFrom(KEY_VARIABLE, KEY_VARIABLE, text, keyFormat) : keys
}

/** The given keys, or without any, every stored one. */
export async function keyringFor(options: CipherOptions): Promise<Keyring> {
  const given = await givenKeys(options, 'decrypt')
  if (given.length > 0) return new Keyring(given)
  const keyring = await (await loadStores()).keys.keyring()
  const mistake = keyring.unreadable.find(
    ({ cause }) => cause.code === 'wrong-passphrase' || cause.code === 'invalid',
  )?.cause
  if (mistake) throw new ScopeError(mistake.code, mistake.message)
  return keyring
}

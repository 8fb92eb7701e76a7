import { createReadStream } from 'node:fs'
import { basename } from 'node:path'
import type { Command } from 'commander'
import { CipherKey } from '../core/codec/cipher-key.ts'
import { parseCipherKey } from '../core/codec/key-text.ts'
import { Keyring } from '../core/codec/keyring.ts'
import { decodeText } from '../core/formats/text.ts'
import { fileError } from '../main/storage/file-errors.ts'
import { ScopeError } from '../shared/errors.ts'
import { collect } from './arguments.ts'
import { readSmall } from './prompt.ts'
import { loadStores } from './stores.ts'

export interface CipherOptions {
  key?: string[]
  keyFile?: string[]
}

const KEY_VARIABLE = 'CHANNELSCOPE_CIPHER_KEY'

export function withCipherOptions(command: Command): Command {
  return command
    .option('--key <name>', 'use this stored key, whatever its channel patterns (repeatable)', collect)
    .option('--key-file <path>', 'use the key in this file (repeatable)', collect)
}

function parseFrom(source: string, text: string): Buffer {
  try {
    return parseCipherKey(text)
  } catch (error) {
    throw error instanceof ScopeError ? new ScopeError(error.code, `${source}: ${error.message}`) : error
  }
}

async function keyInFile(path: string): Promise<CipherKey> {
  const bytes = await readSmall(createReadStream(path), path).catch((error: unknown) => {
    throw fileError('read', path, error)
  })
  return new CipherKey(basename(path), parseFrom(path, decodeText(bytes)))
}

/** The keys that the options name, else the one in the environment, else none. */
export async function givenKeys({ key = [], keyFile = [] }: CipherOptions): Promise<CipherKey[]> {
  const keys: CipherKey[] = []
  for (const name of key) keys.push(await (await loadStores()).keys.cipherKey(name))
  for (const path of keyFile) keys.push(await keyInFile(path))
  const text = process.env[KEY_VARIABLE]
  return keys.length === 0 && text ? [new CipherKey(KEY_VARIABLE, parseFrom(KEY_VARIABLE, text))] : keys
}

/** The given keys, or without any, every stored one. */
export async function keyringFor(options: CipherOptions): Promise<Keyring> {
  const given = await givenKeys(options)
  if (given.length > 0) return new Keyring(given)
  const keyring = await (await loadStores()).keys.keyring()
  const mistake = keyring.unreadable.find(
    ({ cause }) => cause.code === 'wrong-passphrase' || cause.code === 'invalid',
  )?.cause
  if (mistake) throw new ScopeError(mistake.code, mistake.message)
  return keyring
}

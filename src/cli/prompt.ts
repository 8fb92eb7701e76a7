import { openSync } from 'node:fs'
import { createInterface } from 'node:readline/promises'
import { Writable } from 'node:stream'
import { ReadStream } from 'node:tty'
import { decodeText } from '../core/formats/text.ts'
import { ScopeError } from '../shared/errors.ts'
import { formatBytes } from '../shared/text.ts'

const MAX_SECRET_BYTES = 16 * 1024

/** The keyboard, even when standard input is a pipe. Undefined when nobody is at a terminal. */
function openTerminal(): ReadStream | undefined {
  if (!process.stderr.isTTY) return undefined
  try {
    return new ReadStream(openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r+'))
  } catch {
    return undefined
  }
}

async function askHidden(question: string): Promise<string | undefined> {
  const input = process.stdin.isTTY ? process.stdin : openTerminal()
  if (!input) return undefined
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() })
  const reader = createInterface({ input, output: nowhere, terminal: true })
  process.stderr.write(question)
  try {
    return await new Promise<string>((resolve, reject) => {
      reader
        .once('line', resolve)
        .once('close', () => reject(new ScopeError('invalid', 'Cancelled. Nothing was changed.')))
    })
  } finally {
    reader.close()
    if (input !== process.stdin) input.destroy()
    process.stderr.write('\n')
  }
}

export async function askPassphrase(creating: boolean): Promise<string | undefined> {
  if (!creating) return askHidden('Passphrase of the vault: ')
  const passphrase = await askHidden('Secrets go into a vault, as no OS keychain is in use. Choose its passphrase: ')
  if (!passphrase || passphrase === (await askHidden('The same again: '))) return passphrase
  throw new ScopeError('invalid', 'The two passphrases differ. Nothing was changed.')
}

/** All of a stream that should hold one secret or one payload. */
export async function readSmall(
  source: AsyncIterable<Buffer>,
  what: string,
  limit = MAX_SECRET_BYTES,
): Promise<Buffer> {
  let bytes = Buffer.alloc(0)
  for await (const chunk of source) {
    bytes = Buffer.concat([bytes, chunk])
    if (bytes.length > limit)
      throw new ScopeError('invalid', `${what} is longer than ${formatBytes(limit)}, which is too long for this.`)
  }
  return bytes
}

/** A secret from standard input or a hidden prompt; never from an argument, which other users can see. */
export async function readSecret(question: string): Promise<string> {
  if (process.stdin.isTTY) return (await askHidden(question)) ?? ''
  return decodeText(await readSmall(process.stdin, 'Standard input'))
}

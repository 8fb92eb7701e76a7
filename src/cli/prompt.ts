import { openSync } from 'node:fs'
import { createInterface } from 'node:readline/promises'
import { Writable } from 'node:stream'
import { ReadStream } from 'node:tty'
import { ScopeError } from '../shared/errors.ts'
import { escapeControls, formatBytes } from '../shared/text.ts'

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

/** Undefined when nobody is at a terminal to answer. */
export async function ask(question: string, hidden = false): Promise<string | undefined> {
  const input = process.stdin.isTTY ? process.stdin : openTerminal()
  if (!input) return undefined
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() })
  const reader = createInterface({
    input,
    output: hidden ? nowhere : process.stderr,
    terminal: true,
    prompt: escapeControls(question),
  })
  if (hidden) process.stderr.write(question)
  else reader.prompt()
  try {
    return await new Promise<string>((resolve, reject) => {
      reader
        .once('line', resolve)
        .once('close', () => reject(new ScopeError('invalid', 'Cancelled. Nothing was changed.')))
    })
  } finally {
    reader.close()
    if (input !== process.stdin) input.destroy()
    if (hidden) process.stderr.write('\n')
  }
}

const askHidden = (question: string): Promise<string | undefined> => ask(question, true)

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
export async function readSecret(question: string): Promise<Buffer> {
  return process.stdin.isTTY
    ? Buffer.from((await askHidden(question)) ?? '')
    : readSmall(process.stdin, 'Standard input')
}

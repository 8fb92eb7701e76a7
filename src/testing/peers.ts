import { randomBytes } from 'node:crypto'
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import Ably from 'ably'
import { startSandbox } from '../sandbox/index.ts'
import { targetOptions } from '../shared/endpoint.ts'

/** What a test makes, undone in reverse when it ends. Shared by Vitest and Playwright. */
export class Bench {
  #undo: (() => unknown)[] = []

  later(undo: () => unknown) {
    this.#undo.push(undo)
  }

  async tearDown() {
    for (const undo of this.#undo.splice(0).reverse()) await undo()
  }

  folder() {
    const path = mkdtempSync(join(tmpdir(), 'channelscope-test-'))
    this.later(() => rmSync(path, { recursive: true, force: true, maxRetries: 3 }))
    return path
  }

  async sandbox(options?: Parameters<typeof startSandbox>[0]) {
    const sandbox = await startSandbox(options)
    this.later(() => sandbox.close())
    return sandbox
  }

  /** A separate, unmodified SDK client. */
  client(sandbox, options: Ably.ClientOptions = {}) {
    const client = new Ably.Realtime({ ...targetOptions(sandbox), key: sandbox.key, logLevel: 0, ...options })
    this.later(() => client.close())
    return client
  }
}

export const newCipherKey = (bits = 256) => randomBytes(bits / 8)

/** The ways in which a secret could be spelled in a file. */
export function spellings(secret: Buffer | string) {
  const bytes = Buffer.from(secret)
  const texts = [bytes.toString('base64').replace(/=+$/, ''), bytes.toString('base64url'), bytes.toString('hex')]
  if (typeof secret === 'string') texts.push(secret, encodeURIComponent(secret))
  return [bytes, ...texts.flatMap((text) => [Buffer.from(text), Buffer.from(text, 'utf16le')])]
}

export function filesUnder(folder: string) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile())
}

export function filesHolding(folder: string, secrets: (Buffer | string)[]) {
  const needles = secrets.flatMap(spellings)
  return filesUnder(folder).filter((path) => {
    const content = readFileSync(path)
    return needles.some((needle) => content.includes(needle))
  })
}

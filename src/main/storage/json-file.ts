import { mkdir, readFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import { lock } from 'proper-lockfile'
import writeFileAtomic from 'write-file-atomic'
import type { z } from 'zod'
import { isObject } from '../../core/codec/json.ts'
import { decodeText } from '../../core/formats/text.ts'
import { ScopeError } from '../../shared/errors.ts'
import { fileError, systemCode } from './file-errors.ts'

// Node ignores this signal, so that a write past a quota fails with an error. The two libraries above would die of it.
if (process.platform !== 'win32') process.on('SIGXFSZ', () => {})

// Waits for longer than a lock left by a killed process takes to go stale.
const LOCK_OPTIONS = {
  realpath: false,
  stale: 10_000,
  retries: { retries: 150, minTimeout: 10, maxTimeout: 100, randomize: true },
  // A machine that slept while holding the lock loses it; the write that follows is still atomic.
  onCompromised: () => {},
}

/** A small versioned document that the app and the command line may both change. */
export class JsonFile<Content extends object> {
  readonly path: string
  readonly #version: number
  readonly #schema: z.ZodType<Content>

  constructor(path: string, version: number, schema: z.ZodType<Content>) {
    this.path = path
    this.#version = version
    this.#schema = schema
  }

  /** Undefined only when there is no file. A file that cannot be understood is an error, so it is never replaced. */
  async read(): Promise<Content | undefined> {
    let document: unknown
    try {
      document = JSON.parse(decodeText(await readFile(this.path)))
    } catch (error) {
      if (systemCode(error) === 'ENOENT') return undefined
      throw systemCode(error) ? fileError('read', this.path, error) : this.#damaged()
    }
    if (!isObject(document) || typeof document.version !== 'number') throw this.#damaged()
    if (document.version > this.#version) {
      const versions = `format ${document.version}; this one reads up to ${this.#version}`
      throw new ScopeError(
        'newer-version',
        `${this.path} is from a newer Channelscope (${versions}). Upgrade to use it.`,
      )
    }
    const parsed = this.#schema.safeParse(document)
    if (!parsed.success) throw this.#damaged()
    return parsed.data
  }

  /** Reads, changes and atomically rewrites the file, with other processes shut out. */
  async update(change: (content: Content | undefined) => Content | Promise<Content>): Promise<void> {
    let release: (() => Promise<void>) | undefined
    try {
      await mkdir(dirname(this.path), { recursive: true, mode: 0o700 })
      release = await lock(this.path, LOCK_OPTIONS)
      const content = await change(await this.read())
      const text = `${JSON.stringify({ version: this.#version, ...content }, null, 2)}\n`
      await writeFileAtomic(this.path, text, { mode: 0o600 })
    } catch (error) {
      throw fileError('write', this.path, error)
    } finally {
      await release?.().catch(() => {})
    }
  }

  #damaged(): ScopeError {
    return new ScopeError('unreadable', `${this.path} is damaged, and was left as it is. Restore it or move it away.`)
  }
}

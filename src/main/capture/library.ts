import { randomBytes } from 'node:crypto'
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises'
import { basename, dirname, join, resolve } from 'node:path'
import type { CaptureMeta, CapturePlace, CaptureSummary, UnreadableCapture } from '../../shared/captures.ts'
import { messageOf, ScopeError } from '../../shared/errors.ts'
import { fileError, systemCode } from '../storage/file-errors.ts'
import type { Home } from '../storage/home.ts'
import { CaptureHost, type Capture } from './capture-host.ts'
import { CAPTURE_EXTENSION } from './sniff.ts'

interface Opened {
  place: CapturePlace
  path?: string
  capture: Promise<Capture>
}

const MAX_SCRATCH = 8

const randomTag = (): string => randomBytes(3).toString('hex')

function fileNameFor({ name, createdAt }: Pick<CaptureMeta, 'name' | 'createdAt'>): string {
  const stamp = new Date(createdAt).toISOString().slice(0, 19).replace(/[-:]/g, '')
  const slug = name
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .slice(0, 40)
  return `${stamp}-${slug}-${randomTag()}${CAPTURE_EXTENSION}`
}

/** The captures that the console can show, by id: the data folder's, opened files, and those in memory. */
export class CaptureLibrary {
  readonly #folder: string
  readonly #host = new CaptureHost()
  readonly #opened = new Map<string, Opened>()

  constructor(home: Home) {
    this.#folder = join(home.path, 'captures')
  }

  /** A new capture in the data folder, open for recording. */
  async create(meta: CaptureMeta): Promise<{ id: string; capture: Capture }> {
    const id = fileNameFor(meta)
    const path = await this.#pathFor(id)
    return {
      id,
      capture: await this.#track(id, {
        place: 'library',
        path,
        capture: this.#host.open({ mode: 'write', path, meta }),
      }),
    }
  }

  /** Opens a capture of the data folder to record into it again. */
  async reopen(id: string): Promise<Capture> {
    const { meta } = await this.get(id)
    await this.release(id)
    const path = join(this.#folder, id)
    return this.#track(id, { place: 'library', path, capture: this.#host.open({ mode: 'write', path, meta }) })
  }

  /** A new capture in memory. Only the latest few are held. */
  async createScratch(meta: CaptureMeta): Promise<{ id: string; capture: Capture }> {
    const held = [...this.#opened].filter(([, { place }]) => place === 'scratch')
    for (const [id] of held.slice(0, 1 - MAX_SCRATCH)) await this.release(id)
    const id = `scratch-${randomTag()}`
    return {
      id,
      capture: await this.#track(id, { place: 'scratch', capture: this.#host.open({ mode: 'memory', meta }) }),
    }
  }

  /** A capture to write that is not ours to keep track of. */
  openOutside(path: string, meta: CaptureMeta): Promise<Capture> {
    return this.#host.open({ mode: 'write', path, meta })
  }

  async openFile(location: string): Promise<string> {
    const path = resolve(location)
    if (dirname(path) === this.#folder && path.endsWith(CAPTURE_EXTENSION)) return basename(path)
    const known = [...this.#opened].find(([, opened]) => opened.path === path)
    if (known) return known[0]
    const id = `file-${randomTag()}`
    await this.#track(id, { place: 'file', path, capture: this.#host.open({ mode: 'read', path }) })
    return id
  }

  async get(id: string): Promise<Capture> {
    return (await this.#open(id)).capture
  }

  async summary(id: string): Promise<CaptureSummary> {
    const { place, path, capture } = await this.#open(id)
    return { id, place, ...(path && { path }), ...(await (await capture).call('contents')) }
  }

  async list(): Promise<{ captures: CaptureSummary[]; unreadable: UnreadableCapture[] }> {
    const captures: CaptureSummary[] = []
    const unreadable: UnreadableCapture[] = []
    const elsewhere = [...this.#opened].filter(([, { place }]) => place === 'file').map(([id]) => id)
    for (const id of [...(await this.#fileNames()), ...elsewhere]) {
      const path = this.#opened.get(id)?.path ?? join(this.#folder, id)
      try {
        captures.push(this.#opened.has(id) ? await this.summary(id) : await this.#glance(id, path))
      } catch (error) {
        unreadable.push({ id, path, problem: messageOf(error) })
      }
    }
    return { captures: captures.sort((one, other) => other.createdAt - one.createdAt), unreadable }
  }

  /** Copies a capture into the data folder, and gives the copy's id. */
  async keep(id: string): Promise<string> {
    const capture = await this.get(id)
    const keptId = fileNameFor(capture.meta)
    await capture.call('copyTo', await this.#pathFor(keptId))
    return keptId
  }

  /** Puts someone's capture file into the data folder, if it is one, and gives its id. */
  async add(bytes: Uint8Array): Promise<string> {
    const id = fileNameFor({ name: 'added', createdAt: Date.now() })
    const path = await this.#pathFor(id)
    try {
      await writeFile(path, bytes, { mode: 0o600, flag: 'wx' })
      await this.get(id)
      return id
    } catch (error) {
      await rm(path, { force: true })
      throw error instanceof ScopeError
        ? new ScopeError(error.code, error.message.replace(path, 'The file'))
        : fileError('write', path, error)
    }
  }

  /** Deletes a capture of the data folder. Any other is only closed. */
  async remove(id: string): Promise<void> {
    const inFolder = (await this.#fileNames()).includes(id)
    if (!inFolder && !this.#opened.has(id)) throw this.#missing()
    await this.release(id)
    if (!inFolder) return
    for (const suffix of ['', '-wal', '-shm']) {
      const path = join(this.#folder, id + suffix)
      await rm(path, { force: true }).catch((error: unknown) => {
        throw fileError('delete', path, error)
      })
    }
  }

  /** Closes a capture. One in the data folder opens again, for reading, when it is next asked for. */
  async release(id: string): Promise<void> {
    const opened = this.#opened.get(id)
    this.#opened.delete(id)
    await (await opened?.capture)?.call('close')
  }

  async close(): Promise<void> {
    await Promise.allSettled([...this.#opened.keys()].map((id) => this.release(id)))
    await this.#host.stop()
  }

  async #open(id: string): Promise<Opened> {
    // An id comes from the renderer, so it is looked up and never joined to a path unchecked.
    if (!this.#opened.has(id) && (await this.#fileNames()).includes(id) && !this.#opened.has(id)) {
      const path = join(this.#folder, id)
      await this.#track(id, { place: 'library', path, capture: this.#host.open({ mode: 'read', path }) })
    }
    const opened = this.#opened.get(id)
    if (!opened) throw this.#missing()
    return opened
  }

  async #glance(id: string, path: string): Promise<CaptureSummary> {
    const capture = await this.#host.open({ mode: 'read', path })
    try {
      return { id, place: 'library', path, ...(await capture.call('contents')) }
    } finally {
      await capture.call('close')
    }
  }

  #track(id: string, opened: Opened): Promise<Capture> {
    this.#opened.set(id, opened)
    return opened.capture.catch((error: unknown) => {
      this.#opened.delete(id)
      throw error
    })
  }

  async #fileNames(): Promise<string[]> {
    try {
      return (await readdir(this.#folder)).filter((name) => name.endsWith(CAPTURE_EXTENSION))
    } catch (error) {
      if (systemCode(error) === 'ENOENT') return []
      throw fileError('list', this.#folder, error)
    }
  }

  async #pathFor(id: string): Promise<string> {
    await mkdir(this.#folder, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
      throw fileError('create', this.#folder, error)
    })
    return join(this.#folder, id)
  }

  #missing(): ScopeError {
    return new ScopeError('not-found', 'That capture no longer exists.')
  }
}

import { ScopeError } from '../../shared/errors.ts'
import { importToScratch } from '../capture/import.ts'
import { fileInput, isCaptureFile } from '../capture/input.ts'
import type { CaptureLibrary } from '../capture/library.ts'
import { CAPTURE_EXTENSION } from '../capture/sniff.ts'
import type { Context, Handlers } from './context.ts'
import { pathToOpen, saveNewFile } from './paths.ts'

/** A capture opens where it lies; any other form is imported. */
export async function openPath(
  library: CaptureLibrary,
  path: string,
): Promise<{ capture: string; problemCount: number }> {
  if (await isCaptureFile(path)) return { capture: await library.openFile(path), problemCount: 0 }
  const { capture, problemCount } = await importToScratch(library, await fileInput(path))
  return { capture, problemCount }
}

export function captureHandlers({ library, sessions, host, emit }: Context): Handlers<'captures'> {
  return {
    'captures.list': () => library.list(),
    'captures.summary': ({ id }) => library.summary(id),
    async 'captures.open'({ path: typed }) {
      const path = await pathToOpen(host, typed)
      if (path === undefined) return null
      const opened = await openPath(library, path)
      emit({ type: 'captures' })
      return opened
    },
    async 'captures.saveAs'({ id, path }) {
      const capture = await library.get(id)
      const suggestedName = id.endsWith(CAPTURE_EXTENSION) ? id : `capture${CAPTURE_EXTENSION}`
      const saved = await saveNewFile(host, path, suggestedName, (target) => capture.call('copyTo', target))
      return saved ? { path: saved.path } : null
    },
    async 'captures.keep'({ id }) {
      const capture = await library.keep(id)
      emit({ type: 'captures' })
      return { capture }
    },
    async 'captures.remove'({ id }) {
      if (sessions.list().some((session) => session.capture === id)) {
        throw new ScopeError('in-use', 'That capture is still recording. End its session first.')
      }
      await library.remove(id)
      emit({ type: 'captures' })
    },
  }
}

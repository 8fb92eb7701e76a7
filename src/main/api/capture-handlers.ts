import { ScopeError } from '../../shared/errors.ts'
import { CAPTURE_EXTENSION } from '../capture/sniff.ts'
import type { Context, Handlers } from './context.ts'
import { openPath } from './importing.ts'
import { pathToOpen, saveNewFile } from './paths.ts'

export function captureHandlers(context: Context): Handlers<'captures'> {
  const { library, sessions, host, emit } = context
  return {
    'captures.list': () => library.list(),
    'captures.summary': ({ id }) => library.summary(id),
    'captures.limits': () => sessions.recordings.limits(),
    'captures.setLimits': (limits) => sessions.recordings.setLimits(limits),
    async 'captures.open'({ path: typed }) {
      const path = await pathToOpen(host, typed)
      if (path === undefined) return null
      const opened = await openPath(context, path)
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
      if (sessions.recording(id) || context.webhooks.isRecording(id)) {
        throw new ScopeError('in-use', 'That capture is still recording. End its session first.')
      }
      await library.remove(id)
      emit({ type: 'captures' })
    },
  }
}

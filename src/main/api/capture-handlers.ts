import { ScopeError } from '../../shared/errors.ts'
import { CAPTURE_EXTENSION } from '../capture/sniff.ts'
import type { Context, Handlers } from './context.ts'
import { openPath } from './importing.ts'
import { pathToOpen, saveNewFile } from './paths.ts'
import { recentCaptures } from './recent.ts'

export function captureHandlers(context: Context): Handlers<'captures'> {
  const { library, sessions, host, emit } = context
  return {
    'captures.list': () => library.list(),
    'captures.summary': ({ id }) => library.summary(id),
    'captures.limits': () => sessions.recordings.limits(),
    'captures.setLimits': (limits) => sessions.recordings.setLimits(limits),
    async 'captures.open'({ path: typed }) {
      const path = await pathToOpen(host, typed)
      return path === undefined ? null : openPath(context, path)
    },
    'captures.recent': () => recentCaptures(context),
    async 'captures.openRecent'({ path }) {
      if (!(await recentCaptures(context)).some((recent) => recent.path === path))
        throw new ScopeError('not-found', 'That file is gone.')
      return openPath(context, path)
    },
    async 'captures.add'({ base64 }) {
      const capture = await library.add(Buffer.from(base64, 'base64'))
      emit({ type: 'captures' })
      return { capture }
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
      await sessions.settled()
      if (sessions.recording(id))
        throw new ScopeError('in-use', 'That capture is still recording. End its session first.')
      if (context.webhooks.isRecording(id))
        throw new ScopeError('in-use', 'That capture is still recording. Stop the receiver first.')
      await library.remove(id)
      emit({ type: 'captures' })
    },
  }
}

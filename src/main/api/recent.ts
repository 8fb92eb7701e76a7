import { existsSync } from 'node:fs'
import { basename } from 'node:path'
import type { RecentCapture } from '../../shared/captures.ts'
import { escapeControls } from '../../shared/text.ts'
import { PreferenceStore } from '../profiles/preferences.ts'
import type { Context } from './context.ts'

const OF_EACH = 5

/** The files that were opened last, then the latest recordings. */
export async function recentCaptures({ home, library }: Context): Promise<RecentCapture[]> {
  const { recentFiles = [] } = await new PreferenceStore(home).read()
  const files = recentFiles.filter((path) => existsSync(path)).slice(0, OF_EACH)
  const recordings = (await library.list()).captures
    .filter(({ place, messages }) => place === 'library' && messages > 0)
    .slice(0, OF_EACH)
  return [
    ...files.map((path) => ({ path, label: escapeControls(basename(path)) })),
    ...recordings.map(({ path = '', name, createdAt }) => ({
      path,
      label: escapeControls(
        `${name}, ${new Date(createdAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}`,
      ),
    })),
  ]
}

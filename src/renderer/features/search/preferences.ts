import type { ChannelPreferences } from '../../../shared/analysis.ts'
import { parseChannelName } from '../../../shared/channel-name.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { attempt } from '../../ui/Toasts.tsx'

type PathList = 'ignored' | 'pinned'

/** What is remembered for a channel, and a way to put a path on one of its lists or take it off. */
export function useChannelPreferences(
  name: string | undefined,
): ChannelPreferences & { toggle(list: PathList, path: string): void } {
  const channel = parseChannelName(name ?? '').base
  const stored = useApi('preferences.read', {}).data?.channels.find((entry) => entry.channel === channel) ?? {
    channel,
    ignored: [],
    pinned: [],
  }
  function toggle(list: PathList, path: string): void {
    const paths = stored[list].includes(path) ? stored[list].filter((other) => other !== path) : [...stored[list], path]
    attempt(request('preferences.setChannel', { ...stored, [list]: paths }))
  }
  return { ...stored, toggle }
}

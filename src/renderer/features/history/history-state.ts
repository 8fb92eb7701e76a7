import { create } from 'zustand'
import type { Input } from '../../../shared/api.ts'
import { request } from '../../bridge/api.ts'
import { useNavigation } from '../shell/navigation.ts'

/** The last history asked for: it stays while the operator looks at other tabs. */
export const useHistory = create<{ profile?: string; channel?: string; job?: string; capture?: string }>(() => ({}))

export async function loadHistory(query: Input<'history.load'>): Promise<void> {
  const { job: earlier } = useHistory.getState()
  if (earlier) await request('jobs.cancel', { id: earlier })
  const { id, capture } = await request('history.load', query)
  useHistory.setState({ profile: query.profile, channel: query.channel, job: id, capture })
  useNavigation.setState({ view: 'Channels', scope: { channel: query.channel }, tab: 'History' })
}

import { DEMO_PROFILE_ID } from '../../shared/sessions.ts'
import { settingsOf, type ConnectionSettings } from '../realtime/client-options.ts'
import type { Context } from './context.ts'

/** What a request needs to act as a profile, connected or not. The running demo counts as one. */
export async function profileAccess(
  { sessions, profiles, keys }: Context,
  id: string,
): Promise<{ settings: ConnectionSettings; name: string; readOnly: boolean }> {
  if (id === DEMO_PROFILE_ID && sessions.demo) return { ...sessions.get(id).label, settings: sessions.demo.settings }
  const profile = await profiles.find(id)
  return { ...profile, settings: await settingsOf(profile, keys) }
}

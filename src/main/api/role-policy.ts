import { DEMO_ROLE_POLICY } from '../../sandbox/index.ts'
import type { RolePolicy } from '../../shared/roles.ts'
import type { Context } from './context.ts'

/** That of the profile that is recording the capture, or that it is named after. */
export async function rolePolicyOf(
  { library, sessions, profiles }: Context,
  capture: string,
): Promise<RolePolicy | undefined> {
  const { source, name } = (await library.get(capture)).meta
  if (source === 'demo') return DEMO_ROLE_POLICY
  if (source !== 'live') return undefined
  const recording = sessions.recording(capture)?.label.profile
  return (await profiles.list()).find((profile) => (recording ? profile.id === recording : profile.name === name))
    ?.roles
}

import type { Profile } from '../../../shared/profiles.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { request } from '../../bridge/api.ts'
import { refresh } from '../../bridge/queries.ts'
import { showDialog } from '../../ui/dialogs.tsx'
import { confirm } from '../../ui/FormDialog.tsx'
import { toast } from '../../ui/Toasts.tsx'
import { withSecrets } from '../keys/vault.tsx'
import { showCapture } from '../shell/navigation.ts'
import { ProfileDialog } from './ProfileDialog.tsx'

export const resume = ({ profile }: Pick<SessionStatus, 'profile'>): Promise<SessionStatus> =>
  withSecrets(() => request('sessions.connect', { profile }))

/** Shows the profile's session, starting one if there is none. */
export async function connectProfile(profile: string): Promise<void> {
  const running = (await request('sessions.list', {})).find((session) => session.profile === profile)
  const { capture } = running ?? (await resume({ profile }))
  await refresh('sessions')
  showCapture(capture)
}

export async function newProfile(): Promise<void> {
  const { id } = await showDialog<Profile>((controls) => <ProfileDialog controls={controls} />)
  await connectProfile(id)
}

export const editProfile = (profile: Profile): Promise<Profile> =>
  showDialog((controls) => <ProfileDialog controls={controls} profile={profile} />)

export function removeProfile({ id, name }: Profile): Promise<void> {
  return confirm({
    title: `Remove ${name}?`,
    text: 'Its session ends, if it has one. Its key and its captures are kept.',
    action: 'Remove profile',
    danger: true,
    onSubmit: () => request('profiles.remove', { id }),
  })
}

export async function endSession({ profile }: SessionStatus): Promise<void> {
  await request('sessions.end', { profile })
  toast('ok', 'The session has ended. Its capture is kept under Captures.')
}

export function toggleLock({
  profile,
  name,
  readOnly,
}: Pick<SessionStatus, 'profile' | 'name' | 'readOnly'>): Promise<void> {
  const setReadOnly = (): Promise<void> => request('profiles.setReadOnly', { id: profile, readOnly: !readOnly })
  if (!readOnly) return setReadOnly()
  return confirm({
    title: `Unlock ${name}?`,
    text: 'You will be able to publish, change messages and enter presence through this profile, until you lock it again.',
    action: 'Unlock',
    onSubmit: setReadOnly,
  })
}

import { Lock, LockOpen, Pencil, Plus, Server, Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { describeTarget } from '../../../shared/endpoint.ts'
import { CREDENTIAL_NAMES } from '../../../shared/key-labels.ts'
import type { Profile } from '../../../shared/profiles.ts'
import { useApi } from '../../bridge/queries.ts'
import { Badge, StateBadge, Swatch } from '../../ui/Badge.tsx'
import { Button, IconButton } from '../../ui/Button.tsx'
import { Empty, Loaded } from '../../ui/Empty.tsx'
import { Page, RowActions, Table } from '../../ui/Page.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { useSessions } from '../shell/source.ts'
import { connectProfile, editProfile, newProfile, removeProfile } from './actions.tsx'

function ProfileRow({ profile }: { profile: Profile }): ReactNode {
  const session = useSessions().find((running) => running.profile === profile.id)
  const key = useApi('keys.list', {}).data?.keys.find(({ id }) => id === profile.credential.keyId)
  return (
    <tr>
      <td>
        <div className="row name">
          <Swatch colour={profile.colour} />
          {profile.name}
          {session && <StateBadge state={session.state} />}
        </div>
      </td>
      <td className="mono">
        {describeTarget(profile)} {!profile.tls && <Badge>no TLS</Badge>}
      </td>
      <td>
        {key?.name} <span className="muted">{CREDENTIAL_NAMES[profile.credential.type]}</span>
      </td>
      <td>
        {profile.readOnly ? (
          <Badge icon={Lock}>read-only</Badge>
        ) : (
          <Badge tone="warn" icon={LockOpen}>
            unlocked
          </Badge>
        )}
      </td>
      <RowActions>
        <Button onClick={() => attempt(connectProfile(profile.id))}>{session ? 'Show' : 'Connect'}</Button>
        <IconButton icon={Pencil} label={`Edit ${profile.name}`} onClick={() => attempt(editProfile(profile))} />
        <IconButton icon={Trash2} label={`Remove ${profile.name}`} onClick={() => attempt(removeProfile(profile))} />
      </RowActions>
    </tr>
  )
}

export function ProfilesView(): ReactNode {
  const add = (
    <Button variant="primary" icon={Plus} onClick={() => attempt(newProfile())}>
      New profile…
    </Button>
  )
  return (
    <Page title="Profiles" text="Where to connect, and as whom. Several can be connected at once." actions={add}>
      <Loaded query={useApi('profiles.list', {})}>
        {(profiles) =>
          profiles.length === 0 ? (
            <Empty icon={Server} title="No profiles yet" text="Make one for each Ably app that you operate." />
          ) : (
            <Table columns={['Name', 'Endpoint', 'Credential', 'Access']}>
              {profiles.map((profile) => (
                <ProfileRow key={profile.id} profile={profile} />
              ))}
            </Table>
          )
        }
      </Loaded>
    </Page>
  )
}

import { Check, Radio } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { ActiveChannel } from '../../../shared/channels.ts'
import { escapeControls, formatCount } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { Button } from '../../ui/Button.tsx'
import { showDialog, type DialogControls } from '../../ui/dialogs.tsx'
import { Empty, Loaded } from '../../ui/Empty.tsx'
import { TextField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { RowActions, Table } from '../../ui/Page.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { showScope } from '../shell/navigation.ts'
import { useSessions } from '../shell/source.ts'

const METRICS = { Connections: 'connections', Publishers: 'publishers', Present: 'presenceMembers' }
const METACHANNELS = ['[meta]channel.lifecycle', '[meta]connection.lifecycle', '[meta]log']

function AttachButton({
  profile,
  channel,
  children,
}: {
  profile: string
  channel: string
  children?: ReactNode
}): ReactNode {
  const session = useSessions().find((running) => running.profile === profile)
  const attached = session?.channels.some(
    ({ name, state }) => name === channel && (state === 'attached' || state === 'attaching'),
  )
  return (
    <Button
      icon={attached ? Check : undefined}
      disabled={attached}
      onClick={() => attempt(request('channels.attach', { profile, channel }).then(showScope))}
    >
      {children ?? (attached ? 'Attached' : 'Attach')}
    </Button>
  )
}

function Found({ profile, channels }: { profile: string; channels: ActiveChannel[] }): ReactNode {
  if (channels.length === 0)
    return (
      <Empty
        icon={Radio}
        title="No channel is active"
        text="A channel is active while something is attached to it, or has just published."
      />
    )
  return (
    <Table columns={['Channel', ...Object.keys(METRICS)]} numbers={Object.keys(METRICS)}>
      {channels.map(({ channel, occupancy }) => (
        <tr key={channel}>
          <td className="mono">{escapeControls(channel)}</td>
          {Object.values(METRICS).map((metric) => (
            <td key={metric} className="figure number">
              {occupancy && formatCount(occupancy[metric] ?? 0)}
            </td>
          ))}
          <RowActions>
            <AttachButton profile={profile} channel={channel} />
          </RowActions>
        </tr>
      ))}
    </Table>
  )
}

function BrowseDialog({ controls, profile }: { controls: DialogControls; profile: string }): ReactNode {
  const [typed, setTyped] = useState('')
  const [prefix, setPrefix] = useState('')
  const found = useApi('channels.browse', { profile, prefix })
  // On request only: Ably limits how often channels may be listed.
  const search = (): void => (typed === prefix ? void found.refetch() : setPrefix(typed))
  return (
    <FormDialog controls={controls} wide staysOpen title="Active channels" action="Search" onSubmit={search}>
      <TextField label="Prefix" className="mono" placeholder="any" value={typed} onChange={setTyped} />
      <div className="browse-results">
        <Loaded query={found}>{({ channels }) => <Found profile={profile} channels={channels} />}</Loaded>
      </div>
      {found.data?.more && (
        <Notice tone="warn">{`These are the first ${found.data.channels.length}. Give a longer prefix to see the rest.`}</Notice>
      )}
      <div className="row mono" role="group" aria-label="Metachannels">
        {METACHANNELS.map((channel) => (
          <AttachButton key={channel} profile={profile} channel={channel}>
            {channel}
          </AttachButton>
        ))}
      </div>
    </FormDialog>
  )
}

export const browseChannels = (profile: string): Promise<void> =>
  showDialog((controls) => <BrowseDialog controls={controls} profile={profile} />)

import { useState, type ReactNode } from 'react'
import { request } from '../../bridge/api.ts'
import { showDialog, type DialogControls } from '../../ui/dialogs.tsx'
import { TextField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { showScope } from '../shell/navigation.ts'

function AttachDialog({
  controls,
  profile,
  name,
}: {
  controls: DialogControls
  profile: string
  name: string
}): ReactNode {
  const [channel, setChannel] = useState(name)
  const [rewind, setRewind] = useState('')
  async function attach(): Promise<void> {
    await request('channels.attach', { profile, channel: channel.trim(), rewind: rewind.trim() || undefined })
    showScope({ channel: channel.trim() })
  }
  return (
    <FormDialog
      controls={controls}
      title="Attach a channel"
      text="Watching publishes nothing and enters no presence set."
      action="Attach"
      onSubmit={attach}
    >
      <TextField
        label="Channel"
        className="mono"
        placeholder="orders:eu"
        required
        value={channel}
        onChange={setChannel}
      />
      <TextField
        label="Rewind"
        className="mono"
        placeholder="none"
        hint="Start with earlier messages: a count such as `50`, or a time such as `30s` or `2m`. Ably sends at most 100."
        value={rewind}
        onChange={setRewind}
      />
    </FormDialog>
  )
}

export const attachChannel = (profile: string, name = ''): Promise<void> =>
  showDialog((controls) => <AttachDialog controls={controls} profile={profile} name={name} />)

import { useState, type ReactNode } from 'react'
import { parseChannelName } from '../../../shared/channel-name.ts'
import type { AttachOptions } from '../../../shared/channels.ts'
import { filterProblem } from '../../../shared/filter.ts'
import { request } from '../../bridge/api.ts'
import { showDialog, type DialogControls } from '../../ui/dialogs.tsx'
import { CheckField, TextField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { showScope } from '../shell/navigation.ts'

const FILTER_HINT = 'JMESPath over `name` and `headers`. Ably sends only what matches, without rewind or presence.'

function AttachDialog({
  controls,
  profile,
  name,
  options,
}: {
  controls: DialogControls
  profile: string
  name: string
  options: AttachOptions
}): ReactNode {
  const earlier = parseChannelName(name)
  const [channel, setChannel] = useState(earlier.base)
  const [rewind, setRewind] = useState('')
  const [rewindLimit, setRewindLimit] = useState('')
  const [filter, setFilter] = useState(earlier.filter ?? '')
  const [delta, setDelta] = useState(options.delta ?? false)
  const [occupancy, setOccupancy] = useState(options.occupancy ?? false)
  const [echo, setEcho] = useState(options.echo ?? true)
  const byTime = /[sm]$/.test(rewind.trim())
  const problem = filter.trim() && filterProblem(filter)

  async function attach(): Promise<void> {
    const rewinding = {
      rewind: rewind.trim() || undefined,
      rewindLimit: byTime && rewindLimit ? Number(rewindLimit) : undefined,
    }
    showScope(
      await request('channels.attach', {
        profile,
        channel: channel.trim(),
        ...rewinding,
        filter: filter.trim() || undefined,
        delta,
        occupancy,
        echo,
      }),
    )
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
      <div className="field-row">
        <TextField
          label="Rewind"
          className="mono"
          placeholder="none"
          hint="A count such as `50`, or a time such as `30s` or `2m`. Ably sends at most 100."
          value={rewind}
          onChange={setRewind}
        />
        {byTime && (
          <TextField
            label="At most"
            narrow
            type="number"
            min={1}
            max={100}
            placeholder="100"
            value={rewindLimit}
            onChange={setRewindLimit}
          />
        )}
      </div>
      <TextField
        label="Filter"
        className="mono"
        placeholder="none"
        aria-invalid={Boolean(problem)}
        hint={problem ? `${problem[0]?.toUpperCase()}${problem.slice(1)}` : FILTER_HINT}
        value={filter}
        onChange={setFilter}
      />
      <div className="checks">
        <CheckField
          label="Occupancy: how many are connected, publishing and present"
          value={occupancy}
          onChange={setOccupancy}
        />
        <CheckField label="Deltas: receive only what changed in each payload" value={delta} onChange={setDelta} />
        <CheckField label="Echo: receive what this connection publishes" value={echo} onChange={setEcho} />
      </div>
    </FormDialog>
  )
}

export const attachChannel = (profile: string, name = '', options: AttachOptions = {}): Promise<void> =>
  showDialog((controls) => <AttachDialog controls={controls} profile={profile} name={name} options={options} />)

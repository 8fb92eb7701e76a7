import { useState, type ReactNode } from 'react'
import { request } from '../../bridge/api.ts'
import { showDialog, type DialogControls } from '../../ui/dialogs.tsx'
import { FieldGroup, SelectField, TextField } from '../../ui/Field.tsx'
import { confirm, FormDialog } from '../../ui/FormDialog.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { Segmented } from '../../ui/Segmented.tsx'
import { toggleLock } from '../profiles/actions.tsx'
import { useSessions } from '../shell/source.ts'
import type { Chosen } from './ExportDialog.tsx'

function ReplayDialog({ controls, capture, slice, description }: Chosen & { controls: DialogControls }): ReactNode {
  const sessions = useSessions()
  const [profile, setProfile] = useState<string>()
  const [channel, setChannel] = useState('')
  const [pacing, setPacing] = useState<'speed' | 'perSecond'>('speed')
  const [amount, setAmount] = useState('1')
  const session = sessions.find((running) => running.profile === profile) ?? sessions[0]

  async function start(): Promise<void> {
    if (!session) throw new Error('Connect a profile first.')
    if (session.readOnly) await toggleLock(session)
    const pace = pacing === 'speed' ? { speed: Number(amount) } : { perSecond: Number(amount) }
    await confirm({
      title: `Publish on ${session.name}?`,
      text: `This sends ${description} to \`${channel}\`. Its subscribers and integrations will take them as new messages.`,
      action: 'Publish them',
      danger: true,
      onSubmit: () => request('output.replay', { capture, slice, profile: session.profile, channel, pace }),
    })
  }

  return (
    <FormDialog
      controls={controls}
      title={`Replay ${description}`}
      text="Each keeps its name, headers and payload, encrypted as it was, and gets a new id."
      action="Replay"
      onSubmit={start}
    >
      {!session && <Notice tone="warn">No profile is connected to replay through.</Notice>}
      <div className="field-row">
        <SelectField label="Profile" value={session?.profile ?? ''} onChange={setProfile}>
          {sessions.map((running) => (
            <option key={running.profile} value={running.profile}>
              {running.name}
            </option>
          ))}
        </SelectField>
        <TextField label="To channel" className="mono" required data-first value={channel} onChange={setChannel} />
      </div>
      <div className="field-row">
        <FieldGroup label="Pace">
          <Segmented
            label="Pace"
            options={{ speed: 'As recorded', perSecond: 'Steady' }}
            value={pacing}
            onChange={setPacing}
          />
        </FieldGroup>
        <TextField
          label={pacing === 'speed' ? 'Times as fast' : 'Messages a second'}
          type="number"
          step="any"
          min={0.01}
          max={1000}
          required
          value={amount}
          onChange={setAmount}
        />
      </div>
    </FormDialog>
  )
}

export const replaySlice = (chosen: Chosen): Promise<void> =>
  showDialog((controls) => <ReplayDialog controls={controls} {...chosen} />)

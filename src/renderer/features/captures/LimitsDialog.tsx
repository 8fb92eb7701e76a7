import { useState, type ReactNode } from 'react'
import type { Recording } from '../../../shared/analysis.ts'
import { request } from '../../bridge/api.ts'
import { showDialog, type DialogControls } from '../../ui/dialogs.tsx'
import { TextField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'

function LimitsDialog({ controls, limits }: { controls: DialogControls; limits: Recording }): ReactNode {
  const [cap, setCap] = useState(String(limits.capMiB))
  const [keep, setKeep] = useState(String(limits.keepMiB ?? ''))
  return (
    <FormDialog
      controls={controls}
      title="Limits of recording"
      action={keep ? 'Save, and delete what is over' : 'Save'}
      danger={keep !== ''}
      onSubmit={() => request('captures.setLimits', { capMiB: Number(cap), keepMiB: keep ? Number(keep) : undefined })}
    >
      <TextField
        label="Size of one capture, in MiB"
        type="number"
        required
        min={1}
        hint="At this size, recording goes on in a new capture."
        value={cap}
        onChange={setCap}
      />
      <TextField
        label="All recordings together, in MiB"
        type="number"
        min={1}
        placeholder="Keep everything"
        hint="The oldest past this are deleted. Imports, webhooks and captures with bookmarks never are."
        value={keep}
        onChange={setKeep}
      />
    </FormDialog>
  )
}

export async function editLimits(): Promise<void> {
  const limits = await request('captures.limits', {})
  await showDialog((controls) => <LimitsDialog controls={controls} limits={limits} />)
}

import { X } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { plural } from '../../../shared/text.ts'
import { IconButton } from '../../ui/Button.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { JobNotice } from '../history/JobNotice.tsx'
import { useJob } from '../history/jobs.ts'

/** A replay publishes for real, so it stays in sight, with a way to stop it, in every view. */
export function ReplayNotice(): ReactNode {
  const running = useJob(({ replayTo, state }) => replayTo !== undefined && state === 'running')
  const last = useJob(({ replayTo }) => replayTo !== undefined)
  const [dismissed, setDismissed] = useState<string>()
  if (running) return <JobNotice job={running} doing={`Replaying to \`${running.replayTo}\``} />
  if (!last || last.id === dismissed) return null
  const sent = `${last.state === 'cancelled' ? 'Cancelled after' : 'Replayed'} ${plural(last.count, 'message')} to \`${last.replayTo}\`.`
  return (
    <Notice
      tone={last.state === 'failed' ? 'bad' : 'ok'}
      action={<IconButton icon={X} label="Dismiss" onClick={() => setDismissed(last.id)} />}
    >
      {last.state === 'failed' ? last.note : `${sent} ${last.note ?? ''}`}
    </Notice>
  )
}

import type { ReactNode } from 'react'
import type { JobStatus } from '../../../shared/jobs.ts'
import { plural } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { Button } from '../../ui/Button.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { attempt } from '../../ui/Toasts.tsx'

/** A job's progress with a way to stop it, and afterwards anything that the operator should know. */
export function JobNotice({ job, doing }: { job: JobStatus | undefined; doing: string }): ReactNode {
  if (!job) return null
  const records = plural(job.count, 'record')
  if (job.state === 'running') {
    const cancel = <Button onClick={() => attempt(request('jobs.cancel', { id: job.id }))}>Cancel</Button>
    return <Notice tone="accent" action={cancel}>{`${doing}… ${records} so far.`}</Notice>
  }
  if (job.state === 'cancelled') return <Notice tone="warn">{`Cancelled after ${records}.`}</Notice>
  return job.note && <Notice tone={job.state === 'failed' ? 'bad' : 'warn'}>{job.note}</Notice>
}

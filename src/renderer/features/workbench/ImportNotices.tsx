import type { ReactNode } from 'react'
import type { ImportReport } from '../../../shared/captures.ts'
import { formatCount, plural } from '../../../shared/text.ts'
import { Notice } from '../../ui/Notice.tsx'
import { Sentence } from '../../ui/Sentence.tsx'
import { JobNotice } from '../history/JobNotice.tsx'
import { useJob } from '../history/jobs.ts'

function Problems({ problems, problemCount }: ImportReport): ReactNode {
  return (
    <Notice tone="warn">
      <details open={problemCount <= 2}>
        <summary>{plural(problemCount, 'part')} could not be read. The rest is shown.</summary>
        <ul className="problems">
          {problems.map(({ line, message }, index) => (
            <li key={index}>
              {line !== undefined && `Line ${formatCount(line)}: `}
              <Sentence>{message}</Sentence>
            </li>
          ))}
          {problemCount > problems.length && <li>…and {formatCount(problemCount - problems.length)} more.</li>}
        </ul>
      </details>
    </Notice>
  )
}

/** How the import into a capture is going, and what it could not read. Nothing for any other capture. */
export function ImportNotices({ capture }: { capture: string | undefined }): ReactNode {
  const job = useJob((candidate) => candidate.capture === capture && candidate.report !== undefined)
  if (!job?.report) return null
  return (
    <>
      <JobNotice job={job} doing="Reading" />
      {job.report.notes.length > 0 && <Notice>{job.report.notes.join(' ')}</Notice>}
      {job.report.problemCount > 0 && <Problems {...job.report} />}
    </>
  )
}

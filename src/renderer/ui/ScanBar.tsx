import type { ReactNode } from 'react'
import type { ScanProgress } from '../../shared/analysis.ts'
import { formatCount } from '../../shared/text.ts'

/** So few behind is only the live tail, which is no news. */
const NOTICEABLE = 2000

export const isScanning = (progress: ScanProgress | undefined): boolean =>
  progress?.state === 'running' && progress.total - progress.scanned > NOTICEABLE

/** How far a pass over the capture has got, while it has a way to go. */
export function ScanBar({ progress }: { progress: ScanProgress | undefined }): ReactNode {
  if (!progress || !isScanning(progress)) return null
  return (
    <span className="row muted figure">
      <progress aria-label="Read so far" max={progress.total} value={progress.scanned} />
      {formatCount(progress.scanned)} of {formatCount(progress.total)}
    </span>
  )
}

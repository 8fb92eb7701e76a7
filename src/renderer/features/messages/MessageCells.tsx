import { CircleAlert, KeyRound, Lock } from 'lucide-react'
import type { ReactNode } from 'react'
import { needsKey, type MessageRow } from '../../../shared/records.ts'
import { escapeControls, formatBytes, formatClock } from '../../../shared/text.ts'
import { Badge } from '../../ui/Badge.tsx'
import { actionLabel, ERROR_LABELS, UNVERIFIED } from './labels.ts'

export function MessageHeadings(): ReactNode {
  return (
    <>
      <span>Time</span>
      <span className="cell-channel">Channel</span>
      <span>Name</span>
      <span className="cell-client">Client</span>
      <span>Payload</span>
      <span className="cell-size end">Size</span>
    </>
  )
}

export function Preview({ row }: { row: Pick<MessageRow, 'error' | 'key' | 'unverified' | 'preview'> }): ReactNode {
  const { error } = row
  if (error) {
    return (
      <Badge tone={needsKey(error) ? 'warn' : 'bad'} icon={needsKey(error) ? Lock : CircleAlert} title={error.message}>
        {ERROR_LABELS[error.code]}
      </Badge>
    )
  }
  return (
    <>
      {row.key && <KeyRound className="decrypted" role="img" aria-label={`Decrypted with ${row.key}`} />}
      {row.unverified && (
        <Badge tone="warn" title={UNVERIFIED}>
          unverified
        </Badge>
      )}
      <span className="mono clip">{row.preview}</span>
    </>
  )
}

export function MessageCells({ row }: { row: MessageRow }): ReactNode {
  const time = row.timestamp ?? row.receivedAt
  const action = actionLabel(row.action)
  return (
    <>
      <span className="mono muted clip">{time === undefined ? '–' : formatClock(time)}</span>
      <span className="cell-channel muted clip">{escapeControls(row.channel ?? '')}</span>
      <span className="row cell-name">
        {action && <Badge>{escapeControls(action)}</Badge>}
        <span className="clip">{escapeControls(row.name ?? '')}</span>
      </span>
      <span className="cell-client muted clip">{escapeControls(row.clientId ?? '')}</span>
      <span className="row">
        <Preview row={row} />
      </span>
      <span className="cell-size muted figure end">{formatBytes(row.size)}</span>
    </>
  )
}

import {
  ArrowUp,
  Bookmark,
  CircleAlert,
  Flag,
  History,
  KeyRound,
  Lock,
  Rewind,
  ShieldCheck,
  ShieldOff,
  ShieldQuestion,
  ShieldX,
} from 'lucide-react'
import type { ReactNode } from 'react'
import { parseChannelName } from '../../../shared/channel-name.ts'
import { needsKey, type MessageRow, type Tally } from '../../../shared/records.ts'
import { escapeControls, formatBytes, formatClock, formatCount } from '../../../shared/text.ts'
import { Badge } from '../../ui/Badge.tsx'
import { Marked } from '../../ui/Marked.tsx'
import { actionLabel, ERROR_LABELS, ORIGINS, UNVERIFIED } from './labels.ts'

const TALLIES_IN_ROW = 1
const ORIGIN_ICONS = {
  backlog: Rewind,
  history: History,
  sent: ArrowUp,
  'webhook-valid': ShieldCheck,
  'webhook-invalid': ShieldX,
  'webhook-unsigned': ShieldOff,
  'webhook-unchecked': ShieldQuestion,
}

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

export function Preview({ row }: { row: MessageRow }): ReactNode {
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
      <span className={row.action === 'message.delete' ? 'mono clip deleted' : 'mono clip'}>
        <Marked>{row.preview}</Marked>
      </span>
    </>
  )
}

export function Time({ row: { timestamp, receivedAt } }: { row: MessageRow }): ReactNode {
  const time = timestamp ?? receivedAt
  return <span className="mono muted clip">{time === undefined ? '–' : formatClock(time)}</span>
}

export function DeltaBadge({ delta: { sent, full } }: { delta: { sent: number; full: number } }): ReactNode {
  const saved = Math.round((1 - sent / Math.max(1, full)) * 100)
  return (
    <Badge title={`${formatBytes(sent)} of deltas in place of ${formatBytes(full)}`}>
      Δ {saved > 0 ? `${saved}% saved` : 'no saving'}
    </Badge>
  )
}

export function ClaimBadge({ claim }: { claim: string }): ReactNode {
  return (
    <Badge
      tone="accent"
      icon={ShieldCheck}
      title="A user claim. Ably takes it from the publisher's token, so a client cannot forge it."
    >
      <span className="clip">{escapeControls(claim)}</span>
    </Badge>
  )
}

export const tallyName = ({ type, name }: Tally): string => escapeControls(name ?? type.replace(/:.*/, ''))

export function MessageCells({ row }: { row: MessageRow }): ReactNode {
  const action = actionLabel(row)
  const Origin = ORIGIN_ICONS[row.origin ?? 'history']
  const tallies = row.tallies?.filter(({ count }) => count > 0) ?? []
  return (
    <>
      <Time row={row} />
      <span className="cell-channel muted clip">{escapeControls(parseChannelName(row.channel ?? '').base)}</span>
      <span className="row cell-name">
        {row.bookmark !== undefined && <Bookmark className="bookmarked" role="img" aria-label="Bookmarked" />}
        {row.finding && (
          <span
            className="row"
            data-tone={row.finding.severity === 'error' ? 'bad' : 'warn'}
            title={`Evidence for the finding ${row.finding.code}`}
          >
            <Flag className="toned" role="img" aria-label={`Finding: ${row.finding.code}`} />
          </span>
        )}
        {row.origin && <Origin className="origin" role="img" aria-label={ORIGINS[row.origin]} />}
        {row.origin === 'webhook-invalid' && <Badge tone="bad">invalid</Badge>}
        {action && <Badge tone={action === 'delete' ? 'bad' : 'idle'}>{escapeControls(action)}</Badge>}
        <span className="clip">
          <Marked>{escapeControls(row.name ?? (row.kind === 'presence' ? (row.clientId ?? '') : ''))}</Marked>
        </span>
      </span>
      <span className="cell-client muted clip">
        <Marked>{escapeControls(row.clientId ?? '')}</Marked>
      </span>
      <span className="row cell-payload">
        {row.kind === 'annotation' && <span className="muted clip">{escapeControls(row.note ?? '')}</span>}
        <Preview row={row} />
        <span className="spacer" />
        {tallies.slice(0, TALLIES_IN_ROW).map((tally) => (
          <Badge key={`${tally.type} ${tally.name}`} tone="accent">
            <span className="clip">{tallyName(tally)}</span> {formatCount(tally.count)}
          </Badge>
        ))}
        {tallies.length > TALLIES_IN_ROW && <span className="muted">+{tallies.length - TALLIES_IN_ROW}</span>}
        {row.versions && <Badge title="Versions folded into this row">v{row.versions}</Badge>}
        {row.delta && <DeltaBadge delta={row.delta} />}
      </span>
      <span className="cell-size muted figure end">{formatBytes(row.size)}</span>
    </>
  )
}

import { Filter, Users } from 'lucide-react'
import type { ReactNode } from 'react'
import { isOrdinaryChannel, parseChannelName } from '../../../shared/channel-name.ts'
import type { LiveChannel } from '../../../shared/sessions.ts'
import { describeReason, escapeControls, formatBytes, formatCount, plural } from '../../../shared/text.ts'
import { Badge } from '../../ui/Badge.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { DeltaBadge } from '../messages/MessageCells.tsx'

/** The capability behind each mode that Ably may withhold. */
const CAPABILITIES = {
  subscribe: 'subscribe',
  publish: 'publish',
  presence: 'presence',
  annotation_publish: 'annotation-publish',
  annotation_subscribe: 'annotation-subscribe',
}

function missingCapabilities({ name, modes }: LiveChannel): string[] {
  if (!modes || !isOrdinaryChannel(name)) return []
  return Object.entries(CAPABILITIES).flatMap(([mode, capability]) => (modes.includes(mode) ? [] : capability))
}

/** How a channel is attached, and what is wrong with it, when there is anything to say. */
export function ChannelFacts({ channel, live }: { channel: string; live: LiveChannel | undefined }): ReactNode {
  const { filter } = parseChannelName(channel)
  const { occupancy, deltas, options, reason, state } = live ?? {}
  const missing = live ? missingCapabilities(live) : []
  const facts = [
    filter && (
      <span key="filter" className="row">
        <Filter /> <code className="clip">{escapeControls(filter)}</code>
      </span>
    ),
    occupancy && (
      <span key="occupancy" className="row figure">
        <Users /> {plural(occupancy.connections ?? 0, 'connection')} · {plural(occupancy.publishers ?? 0, 'publisher')}{' '}
        · {formatCount(occupancy.presenceMembers ?? 0)} present
      </span>
    ),
    deltas && (
      <span key="deltas" className="row figure">
        <DeltaBadge delta={deltas} /> {formatBytes(deltas.sent)} in place of {formatBytes(deltas.full)}
      </span>
    ),
    options?.echo === false && <Badge key="echo">no echo</Badge>,
    missing.length > 0 && (
      <span key="missing" className="clip">
        Capabilities not granted here: {missing.join(', ')}
      </span>
    ),
  ].filter(Boolean)
  return (
    <>
      {facts.length > 0 && <div className="bar channel-facts muted">{facts}</div>}
      {reason && (state === 'failed' || state === 'suspended') && (
        <Notice tone={state === 'failed' ? 'bad' : 'warn'}>{`${describeReason(reason)}.`}</Notice>
      )}
    </>
  )
}

import { CircleStop, Inbox, Play, Webhook } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { formatCount, plural } from '../../../shared/text.ts'
import { SIGNATURES, type ReceiverStatus } from '../../../shared/webhooks.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { Badge } from '../../ui/Badge.tsx'
import { Button } from '../../ui/Button.tsx'
import { CopyButton } from '../../ui/CopyButton.tsx'
import { Empty, Loaded } from '../../ui/Empty.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { SIGNATURE_TONES } from '../messages/labels.ts'
import { MessageBrowser } from '../messages/MessageBrowser.tsx'
import { showCapture } from '../shell/navigation.ts'

function Running({ url, capture: id, deliveries, refused, lastRefusal }: ReceiverStatus & { url: string }): ReactNode {
  const empty = (
    <Empty
      icon={Inbox}
      title="Nothing has been delivered yet"
      text="Point your tunnel at this address, and a webhook rule at the tunnel."
    />
  )
  return (
    <>
      <div className="bar">
        <Badge tone="ok">
          <span className="dot" />
          listening
        </Badge>
        <code>{url}</code>
        <CopyButton label="Copy the address" text={url} />
        {SIGNATURES.filter((signature) => deliveries[signature] > 0).map((signature) => (
          <Badge key={signature} tone={SIGNATURE_TONES[signature]} title="Deliveries, by their signature">
            {formatCount(deliveries[signature])} {signature}
          </Badge>
        ))}
        <span className="spacer" />
        <Button variant="quiet" onClick={() => showCapture(id)}>
          By channel
        </Button>
        <Button variant="quiet" icon={CircleStop} onClick={() => attempt(request('receiver.stop', {}))}>
          Stop
        </Button>
      </div>
      {refused > 0 && (
        <Notice tone="warn">{`${plural(refused, 'delivery', 'deliveries')} refused. The last: ${lastRefusal}`}</Notice>
      )}
      <Loaded query={useApi('captures.summary', { id })}>
        {(capture) => <MessageBrowser key={id} capture={capture} scope={{}} growing empty={empty} />}
      </Loaded>
    </>
  )
}

export function WebhooksPane(): ReactNode {
  const [port, setPort] = useState('')
  return (
    <Loaded query={useApi('receiver.status', {})}>
      {(status) =>
        status?.url ? (
          <Running {...status} url={status.url} />
        ) : (
          <Empty
            icon={Webhook}
            tone="accent"
            title="Receive webhooks"
            text="It listens on this machine only, checks each signature against your API keys, and records what comes in a capture."
          >
            <input
              className="input port"
              aria-label="Port"
              type="number"
              min={1}
              max={65_535}
              placeholder="Any free port"
              value={port}
              onChange={({ target }) => setPort(target.value)}
            />
            <Button
              variant="primary"
              icon={Play}
              onClick={() => attempt(request('receiver.start', { port: Number(port) }))}
            >
              Start the receiver
            </Button>
          </Empty>
        )
      }
    </Loaded>
  )
}
